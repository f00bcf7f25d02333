// A bar for each limit of a knapsack other than its capacity.

import { make } from "../common/dom.js";
import { inFull } from "../common/format.js";

/** @import { Figure, Load } from "../client/types.js" */

/** @typedef {{ name: string, used: Figure, most: Figure }} Limit */

/** The rest of a long list waits until the knapsack is opened. */
const ALWAYS_SHOWN = 6;

/** @param {Load} load */
export function limitBars(load) {
  return limitsOf(load).map(bar);
}

/**
 * @param {Load} load
 * @returns {Limit[]}
 */
function limitsOf({ limits = {}, uses = {}, items, max_items, classes = 0, max_classes }) {
  const used = new Map(Object.entries(uses));
  return [
    ...Object.entries(limits).map(([name, most]) => ({ name, used: used.get(name) ?? 0, most })),
    ...(max_items === undefined ? [] : [{ name: "items", used: items.length, most: max_items }]),
    ...(max_classes === undefined ? [] : [{ name: "classes", used: classes, most: max_classes }]),
  ];
}

/**
 * @param {Limit} limit
 * @param {number} index
 */
function bar({ name, used, most }, index) {
  const filled = make("span");
  filled.style.width = `${(100 * Number(used)) / Number(most) || 0}%`;
  return make(
    "span",
    { className: index < ALWAYS_SHOWN ? "limit" : "limit further" },
    make("bdi", { className: "name", title: name }, name),
    make("span", { className: "gauge" }, filled),
    make("span", { className: "value" }, `${inFull(used)}\xa0/ ${inFull(most)}`),
  );
}
