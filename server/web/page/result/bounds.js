// The five bounds, each as a bar of how far it lies from the packing. The scale is logarithmic, so
// that 0.01% and 10% both show.

import { daemon } from "../common/daemon.js";
import { fill, find, make, showIf } from "../common/dom.js";
import { explain, percent, roundedDown, roundedUp } from "../common/format.js";
import { objectiveOf } from "./objective.js";

/** @import { Bound, Method, Submission, Summary } from "../client/types.js" */

/** The ends of the scale, as powers of ten: 0.001% to 100%. index.html labels them. */
const [LEAST, MOST] = [-5, 0];

/** @type {{ method: Method, name: string, meaning: string }[]} */
const METHODS = [
  { method: "linear", name: "Linear", meaning: "One big knapsack, and items may be cut." },
  { method: "surrogate", name: "Surrogate", meaning: "One big knapsack, and items stay whole." },
  {
    method: "lagrangian",
    name: "Lagrangian",
    meaning: "Knapsacks pack alone, and pay for items.",
  },
  {
    method: "column_generation",
    name: "Column generation",
    meaning: "The Lagrangian bound at the best prices.",
  },
  {
    method: "combined",
    name: "Combined",
    meaning: "Surrogate and column generation at once.",
  },
];

/**
 * @param {Summary} summary
 * @param {Submission} [submission] If given, the bounds that the run did without are offered.
 * @param {AbortSignal} [signal]
 */
export function showBounds(summary, submission, signal) {
  const hasRules = summary.objective !== undefined; // then there is only one bound to compute
  const rows = METHODS.flatMap(({ method, name, meaning }) => {
    const bound = summary.bounds[method];
    const heading = make("th", { scope: "row" }, name, make("small", {}, meaning));
    return bound ? [make("tr", {}, heading, distance(bound, summary), figure(bound, summary))] : [];
  });
  const { bound, isMinimized, measure } = objectiveOf(summary);
  const side = isMinimized ? "below" : "above";
  fill("bounds-title", `${bound}s`);
  fill("bounds-hint", `How far each lies ${side} the packing's ${measure}. Shorter is tighter.`);
  fill("bounds", ...rows);
  showIf("comparison", rows.length > 0 || !hasRules);
  fill("more-bounds-message", "Only the bounds that this run needed are shown.");
  showIf("more-bounds", rows.length < METHODS.length && !hasRules);
  showIf("all-bounds", submission);
  find("all-bounds", HTMLElement).onclick = () =>
    submission && showAllBounds(summary, submission, signal);
}

/**
 * @param {Summary} summary
 * @param {Submission} submission
 * @param {AbortSignal} [signal]
 */
async function showAllBounds(summary, { body, options }, signal) {
  fill("more-bounds-message", "Computing…");
  showIf("all-bounds", false);
  const methods = METHODS.map(({ method }) => method).join();
  try {
    const request = { body, options: { ...options, task: "bounds", methods } };
    showBounds({ ...summary, bounds: (await daemon.bounds(request, signal)).bounds });
  } catch (error) {
    if (signal?.aborted) return;
    fill("more-bounds-message", explain(error));
    showIf("all-bounds", true);
  }
}

/**
 * @param {Bound} bound
 * @param {Summary} summary
 */
function distance(bound, summary) {
  if (summary.lower_bound === null) return make("td", {}, make("small", {}, "no packing"));
  const [value, profit] = [Number(bound.value), Number(summary.lower_bound)];
  const excess = value > profit ? (value - profit) / Math.abs(profit) : 0;
  const length = Math.min(1, Math.max(0, (Math.log10(excess) - LEAST) / (MOST - LEAST)));
  const bar = make("span", { className: bound.converged ? "bar" : "bar unsettled" });
  bar.style.width = `${100 * length}%`;

  const [sign, side] = objectiveOf(summary).isMinimized ? ["−", "below"] : ["+", "above"];
  const label = excess === 0 ? "0%" : profit === 0 ? side : sign + percent(excess);
  return make("td", {}, make("div", { className: "scale" }, bar, make("span", {}, label)));
}

/**
 * @param {Bound} bound
 * @param {Summary} summary
 */
function figure({ value, at_least, converged }, summary) {
  const { isMinimized, read } = objectiveOf(summary);
  const outward = isMinimized ? roundedDown : roundedUp;
  const reach = isMinimized
    ? `at most ${roundedUp(read(at_least))}`
    : `at least ${roundedDown(at_least)}`;
  const unsettled = summary.stop_reason ? "not converged" : "converging";
  const state = converged ? "converged" : `${unsettled}: ${reach}`;
  return make("td", { className: "value" }, outward(read(value)), make("small", {}, state));
}
