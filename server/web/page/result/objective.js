// What a run aims at, as people read it. The daemon always maximizes profit less cost, so where
// only costs count its figures are negative: here -22 becomes 22 knapsacks, and its upper bound a
// lower one.

import { count, inFull } from "../common/format.js";

/** @import { Figure, Summary } from "../client/types.js" */

/**
 * @typedef {object} Objective
 * @property {boolean} isMinimized
 * @property {string} packing The label of the packing's figure.
 * @property {string} bound The label of the bound's figure.
 * @property {string} measure What the two figures measure.
 * @property {string} best What lies between them.
 * @property {(figure: Figure) => Figure | string} read One of the daemon's figures, as it is shown.
 * @property {(optimum: Figure) => string} proven
 */

/**
 * By its text, which keeps every digit.
 * @param {Figure} figure
 */
function negated(figure) {
  const text = String(figure);
  if (text === "0") return text;
  return text.startsWith("-") ? text.slice(1) : `-${text}`;
}

/** @type {Objective} */
const PROFIT = {
  isMinimized: false,
  packing: "Best packing",
  bound: "Upper bound",
  measure: "profit",
  best: "best possible profit",
  read: (figure) => figure,
  proven: () => "The packing meets the bound: none can earn more.",
};

/** @type {Objective} */
const COST = {
  isMinimized: true,
  packing: "Cost",
  bound: "Lower bound",
  measure: "cost",
  best: "least possible cost",
  read: negated,
  proven: (optimum) => `A cost of ${inFull(negated(optimum))}, and no packing costs less.`,
};

/** @type {Objective} */
const KNAPSACKS = {
  ...COST,
  packing: "Knapsacks used",
  measure: "number of knapsacks",
  best: "least possible number of knapsacks",
  proven: (optimum) => `${count(Number(negated(optimum)), "knapsack")}, and no fewer can do.`,
};

/** @param {Summary | null} summary */
export function objectiveOf(summary) {
  return { profit: PROFIT, cost: COST, knapsacks: KNAPSACKS }[summary?.objective ?? "profit"];
}
