// Each knapsack as a filled bar that opens to list its items, and the items left out. Lists grow
// a page at a time, so the document stays small whatever the instance's size.

import { fill, find, make, showIf } from "../common/dom.js";
import { count, inFull } from "../common/format.js";

/** @import { Id, Instance, Item, Load, Packing } from "../client/types.js" */

/** @typedef {Map<string, Item>} Catalogue Items by id. Empty if the input is not at hand. */

const KNAPSACKS_A_PAGE = 10;
const ITEMS_A_PAGE = 20;
const MOST_SEGMENTS = 100;

const search = find("search", HTMLInputElement);

/**
 * @param {Instance | undefined} instance
 * @returns {Catalogue}
 */
export function catalogueOf(instance) {
  return new Map(instance?.items.map((item) => [String(item.id), item]));
}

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
 */
export function showPacking({ knapsacks, unpacked }, catalogue) {
  const rows = numberCopies(knapsacks).map(({ load, copy }, index, all) => {
    const name = typeof load.id === "string" ? load.id : `Knapsack ${load.id}`;
    const hasCopies = copy > 1 || all[index + 1]?.copy === 2;
    return { load, name: hasCopies ? `${name} (${copy})` : name };
  });
  const packed = knapsacks.reduce((sum, load) => sum + load.items.length, 0);
  fill("packed-count", `${inFull(packed)} of ${count(packed + unpacked.length, "item")} packed`);

  search.oninput = () => {
    const wanted = search.value.trim().toLowerCase();
    const matches = (/** @type {Id} */ id) => String(id).toLowerCase().includes(wanted);
    const found = wanted ? rows.filter(({ load }) => load.items.some(matches)) : rows;
    const left = unpacked.filter(matches);
    const row = (/** @type {typeof rows[0]} */ { load, name }) =>
      knapsackRow(name, load, catalogue, wanted ? load.items.filter(matches) : undefined);

    fill("knapsacks", paged("knapsacks", found, KNAPSACKS_A_PAGE, row));
    fill("unpacked-title", `Left out: ${count(left.length, "item")}`);
    fill("unpacked", itemList(left, catalogue));
    showIf("left-out", left.length > 0);
    showIf("no-match", wanted && found.length + left.length === 0);
  };
  search.dispatchEvent(new Event("input"));
}

/**
 * @param {string} name
 * @param {Load} load
 * @param {Catalogue} catalogue
 * @param {Id[]} [found] The items that were searched for, which are listed at once.
 */
function knapsackRow(name, load, catalogue, found) {
  const summary = make(
    "summary",
    {},
    make("span", { className: "name", title: name }, name),
    make("span", { className: "load" }, ...segments(load, catalogue)),
    make(
      "span",
      { className: "value" },
      `${inFull(load.weight)}\xa0/ ${inFull(load.capacity)}`,
      make("small", {}, `profit ${inFull(load.profit)}`),
    ),
  );
  const details = make("details", { open: found !== undefined }, summary);
  const listItems = () => details.append(itemList(found ?? load.items, catalogue));
  details.addEventListener("toggle", listItems, { once: true });
  return make("li", {}, details);
}

/**
 * One for each item, or one for all where they are many or their weights are not known.
 * @param {Load} load
 * @param {Catalogue} catalogue
 */
function segments({ items, weight, capacity }, catalogue) {
  if (items.length === 0) return [make("small", {}, "empty")];
  const parts =
    catalogue.size > 0 && items.length <= MOST_SEGMENTS
      ? items.map((id) => ({ label: String(id), weight: catalogue.get(String(id))?.weight }))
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
 */
function itemList(ids, catalogue) {
  /** @type {Map<string, number>} */
  const copies = new Map();
  for (const id of ids.map(String)) copies.set(id, (copies.get(id) ?? 0) + 1);

  return paged("items", [...copies], ITEMS_A_PAGE, ([id, times]) => {
    const item = catalogue.get(id);
    const amounts = item
      ? `weight\xa0${inFull(item.weight)}, profit\xa0${inFull(item.profit)}`
      : "";
    const label = [make("bdi", {}, id), times > 1 ? ` × ${inFull(times)}` : ""];
    return make("li", {}, ...label, make("small", {}, amounts));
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
