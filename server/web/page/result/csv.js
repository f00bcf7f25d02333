// The packing as CSV, exactly as the daemon writes it for `Accept: text/csv`; a job has no such
// form. An id that a spreadsheet would run as a formula gets an apostrophe in front.

import { amountIn } from "./catalogue.js";
import { numberCopies } from "./packing.js";

/** @import { Id, Packing } from "../client/types.js" */
/** @import { Catalogue } from "./catalogue.js" */

/**
 * Where a formula would begin. A spreadsheet that splits at semicolons or tabs does not see our
 * quotes, so a cell may start after any of those, or a line end.
 */
const FORMULA = /(?<=^|[;\t\r\n])(?=[ "]*[-=+@\t\r＝＋－＠])/g;

/** @param {string} text */
function escaped(text) {
  return text.replace(FORMULA, "'").replaceAll('"', '""');
}

/** @param {Id} id */
function idCell(id) {
  if (typeof id !== "string") return id;
  return /[,;"\t\r\n ]/.test(id) ? `"${escaped(id)}"` : escaped(id);
}

/**
 * @param {Packing} packing
 * @param {string[]} warnings
 * @param {Catalogue} catalogue Where it is empty, so are the profits and weights.
 */
export function packingCsv(packing, warnings, catalogue) {
  /**
   * @param {Id} id
   * @param {Id} [knapsack]
   * @param {number} [copy]
   */
  function row(id, knapsack, copy) {
    const item = catalogue.get(String(id));
    const amounts = [item?.profit, item?.weight].map((amount) => amountIn(amount, knapsack) ?? "");
    return [idCell(id), idCell(knapsack ?? ""), copy ?? "", ...amounts];
  }

  const header = ["item", "knapsack", "knapsack_copy", "profit", "weight"];
  const rows = numberCopies(packing.knapsacks)
    .flatMap(({ load, copy }) => load.items.map((id) => row(id, load.id, copy)))
    .concat(packing.unpacked.map((id) => row(id)));

  if (warnings.length > 0) {
    header.push("warnings");
    const cell = `"${warnings.map(escaped).join(". ")}"`;
    rows.forEach((cells, index) => cells.push(index === 0 ? cell : ""));
  }
  return [header, ...rows].map((cells) => `${cells.join(",")}\n`).join("");
}
