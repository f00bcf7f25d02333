// Each knapsack as a filled bar that opens to list its items, and the items left out. Lists grow
// a page at a time, so the document stays small whatever the instance's size.

import { fill, find, make, showIf } from "../common/dom.js";
import { count, inFull } from "../common/format.js";
import { amountIn, describeItem } from "./catalogue.js";
import { limitBars } from "./limits.js";

/** @import { Id, Load, Packing, Summary } from "../client/types.js" */
/** @import { Catalogue } from "./catalogue.js" */

/** @typedef {{ load: Load, name: string, money: string }} Row */

const KNAPSACKS_A_PAGE = 10;
const ITEMS_A_PAGE = 20;
const MOST_SEGMENTS = 100;

const search = find("search", HTMLInputElement);

/**
 * Numbers the copies of each knapsack from 1. They stand next to each other, with one id.
 * @param {Load[]} loads
 */
export function numberCopies(loads) {
  let copy = 0;
  return loads.map((load, index) => {
    copy = index > 0 && String(loads[index - 1].id) === String(load.id) ? copy + 1 : 1;
    return { load, copy };
  });
}

/**
 * @param {Packing} packing
 * @param {Catalogue} catalogue
 * @param {Summary["objective"]} objective
 */
export function showPacking(packing, catalogue, objective) {
  const { knapsacks, unpacked } = packing;
  const rows = numberCopies(knapsacks).map(({ load, copy }, index, all) => {
    const name = typeof load.id === "string" ? load.id : `Knapsack ${load.id}`;
    const hasCopies = copy > 1 || all[index + 1]?.copy === 2;
    return {
      load,
      name: hasCopies ? `${name} (${copy})` : name,
      money: describeMoney(load, objective),
    };
  });
  fill("packed-count", totals(packing, objective));

  search.oninput = () => {
    const wanted = search.value.trim().toLowerCase();
    const matches = (/** @type {Id} */ id) => String(id).toLowerCase().includes(wanted);
    const found = wanted ? rows.filter(({ load }) => load.items.some(matches)) : rows;
    const left = unpacked.filter(matches);
    const render = (/** @type {Row} */ row) =>
      knapsackRow(row, catalogue, wanted ? row.load.items.filter(matches) : undefined);

    fill("knapsacks", paged("knapsacks", found, KNAPSACKS_A_PAGE, render));
    fill("unpacked-title", `Left out: ${count(left.length, "item")}`);
    fill("unpacked", itemList(left, catalogue));
    showIf("left-out", left.length > 0);
    showIf("no-match", wanted && found.length + left.length === 0);
  };
  search.dispatchEvent(new Event("input"));
}

/**
 * @param {Packing} packing
 * @param {Summary["objective"]} objective
 */
function totals({ knapsacks, unpacked, cost, knapsacks_used }, objective) {
  const packed = knapsacks.reduce((sum, load) => sum + load.items.length, 0);
  const items = `${inFull(packed)} of ${count(packed + unpacked.length, "item")} packed`;
  if (!objective) return items;
  const placed = `${items} in ${count(knapsacks_used, "knapsack")}`;
  if (objective === "knapsacks" || Number(cost) === 0) return placed;
  const deducted = objective === "profit" ? ", which is taken off the profit" : "";
  return `${placed}, at a cost of ${inFull(cost)}${deducted}`;
}

/**
 * A load's profit and cost, as far as they count.
 * @param {Load} load
 * @param {Summary["objective"]} objective
 */
function describeMoney({ profit, cost }, objective = "profit") {
  const facts = objective === "profit" ? [`profit ${inFull(profit)}`] : [];
  if (objective !== "knapsacks" && cost) facts.push(`cost ${inFull(cost)}`);
  return facts.join(", ");
}

/**
 * @param {Row} row
 * @param {Catalogue} catalogue
 * @param {Id[]} [found] The items that were searched for, which are listed at once.
 */
function knapsackRow({ load, name, money }, catalogue, found) {
  const summary = make(
    "summary",
    {},
    make("span", { className: "name", title: name }, name),
    make("span", { className: "load" }, ...segments(load, catalogue)),
    make(
      "span",
      { className: "value" },
      `${inFull(load.weight)}\xa0/ ${inFull(load.capacity)}`,
      make("small", {}, money),
    ),
    ...limitBars(load),
  );
  const details = make("details", { open: found !== undefined }, summary);
  const listItems = () => details.append(itemList(found ?? load.items, catalogue, load.id));
  details.addEventListener("toggle", listItems, { once: true });
  return make("li", {}, details);
}

/**
 * One for each item, or one for all where they are many or their weights are not known.
 * @param {Load} load
 * @param {Catalogue} catalogue
 */
function segments({ id: knapsack, items, weight, capacity }, catalogue) {
  if (items.length === 0) return [make("small", {}, "empty")];
  const parts =
    catalogue.size > 0 && items.length <= MOST_SEGMENTS
      ? items.map((id) => ({
          label: String(id),
          weight: amountIn(catalogue.get(String(id))?.weight, knapsack),
        }))
      : [{ label: count(items.length, "item"), weight }];
  return parts.map((part) => {
    const segment = make("span", { title: part.label }, make("bdi", {}, part.label));
    segment.style.width = `${(100 * Number(part.weight)) / Number(capacity) || 0}%`;
    return segment;
  });
}

/**
 * @param {Id[]} ids
 * @param {Catalogue} catalogue
 * @param {Id} [knapsack] The one that holds them.
 */
function itemList(ids, catalogue, knapsack) {
  /** @type {Map<string, number>} */
  const copies = new Map();
  for (const id of ids.map(String)) copies.set(id, (copies.get(id) ?? 0) + 1);

  return paged("items", [...copies], ITEMS_A_PAGE, ([id, times]) => {
    const item = catalogue.get(id);
    const label = [make("bdi", {}, id), times > 1 ? ` × ${inFull(times)}` : ""];
    return make("li", {}, ...label, make("small", {}, item ? describeItem(item, knapsack) : ""));
  });
}

/**
 * A list of the first entries, with a button for more.
 * @template T
 * @param {string} className
 * @param {T[]} entries
 * @param {number} pageSize
 * @param {(entry: T) => HTMLLIElement} render
 */
function paged(className, entries, pageSize, render) {
  const list = make("ul", { className });
  const more = make("button", { type: "button", className: "more" });

  /** @param {number} size */
  function grow(size) {
    const start = list.childElementCount;
    list.append(...entries.slice(start, start + size).map(render));
    const left = entries.length - list.childElementCount;
    more.textContent = `Show more (${inFull(left)} to go)`;
    more.hidden = left === 0;
  }
  more.onclick = () => grow(5 * pageSize);
  grow(pageSize);
  return make("div", {}, list, more);
}
