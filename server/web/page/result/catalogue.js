// The items of a job's input, which a report names but does not describe.

import { isFigure } from "../client/exact.js";
import { inFull } from "../common/format.js";

/** @import { ByName, Figure, Id, Instance, Item } from "../client/types.js" */

/** @typedef {Map<string, Item>} Catalogue Items by id. Empty if the input is not at hand. */

/**
 * @param {Instance | undefined} instance
 * @returns {Catalogue}
 */
export function catalogueOf(instance) {
  return new Map(instance?.items.map((item) => [String(item.id), item]));
}

/**
 * An item's profit or weight in a knapsack. If that depends on the knapsack, an item left out has
 * none.
 * @param {Figure | ByName | undefined} amount
 * @param {Id} [knapsack]
 */
export function amountIn(amount, knapsack) {
  if (amount === undefined || isFigure(amount)) return amount;
  return knapsack === undefined ? undefined : amount[String(knapsack)];
}

/**
 * As in "weight 48, profit 410, volume 0.6, required".
 * @param {Item} item
 * @param {Id} [knapsack] The one that holds it.
 */
export function describeItem(item, knapsack) {
  /** @type {[string, Figure | ByName][]} */
  const amounts = [
    ["weight", item.weight],
    ["profit", item.profit],
    ...Object.entries(item.uses ?? {}),
  ];
  const facts = amounts.map(([name, amount]) => {
    const figure = amountIn(amount, knapsack);
    return `${name}\xa0${figure === undefined ? "varies" : inFull(figure)}`;
  });
  if (item.class !== undefined) facts.push(`class\xa0${item.class}`);
  if (item.required) facts.push("required");
  return facts.join(", ");
}
