// Figures and messages as people read them. Whatever must be rounded is rounded outward, so that
// no bound or gap looks better than it is.

import { Refusal } from "../client/client.js";

/** @import { Figure, Job, Summary } from "../client/types.js" */

/**
 * @param {Intl.NumberFormatOptions} options
 * @returns {(figure: Figure | string) => string}
 */
function formatter(options) {
  const { format } = new Intl.NumberFormat("en", options);
  return (figure) => format(/** @type {`${number}`} */ (String(figure)));
}

/** @type {Intl.NumberFormatOptions} */
const SHORT = {
  maximumFractionDigits: 2,
  maximumSignificantDigits: 6,
  roundingPriority: "morePrecision",
};

const mostDigits = formatter({ maximumSignificantDigits: 21 });

/**
 * An optimum can have more digits than `Intl` shows.
 * @param {Figure | string} figure
 */
export function inFull(figure) {
  const [, whole, fraction] = /^(-?\d+)(\.\d+)$/.exec(String(figure)) ?? [];
  return whole ? mostDigits(whole) + fraction : mostDigits(figure);
}

export const roundedUp = formatter({ ...SHORT, roundingMode: "ceil" });
export const roundedDown = formatter({ ...SHORT, roundingMode: "floor" });

/** Three decimals, or as many as it takes to tell a gap from none. */
export const percent = formatter({
  style: "percent",
  maximumFractionDigits: 3,
  maximumSignificantDigits: 1,
  roundingPriority: "morePrecision",
  roundingMode: "ceil",
});

const threeDigits = formatter({ maximumSignificantDigits: 3 });

/** @param {Figure} figure Seconds. */
export function duration(figure) {
  const seconds = Number(figure);
  return seconds < 1 ? `${threeDigits(seconds * 1000)} ms` : `${threeDigits(seconds)} s`;
}

/** @param {number} bytes */
export function fileSize(bytes) {
  if (bytes < 1e3) return count(bytes, "byte");
  return bytes < 1e6 ? `${threeDigits(bytes / 1e3)} kB` : `${threeDigits(bytes / 1e6)} MB`;
}

/**
 * @param {number} number
 * @param {string} noun
 */
export function count(number, noun) {
  return `${inFull(number)} ${noun}${number === 1 ? "" : "s"}`;
}

/** @param {Summary["instance"]} instance */
export function dimensions({ items, knapsacks, unlimited }) {
  return `${count(items, "item")}, ${unlimited ? "unlimited knapsacks" : count(knapsacks, "knapsack")}`;
}

/**
 * Where a job stands, in a word.
 * @param {Pick<Job, "state" | "summary">} job
 */
export function standing({ state, summary }) {
  return state === "finished" && summary ? summary.status : state;
}

/**
 * The daemon's messages start in lower case and have no full stop.
 * @param {string} message
 */
export function sentence(message) {
  const opening = message.replace(/^[a-z](?=[a-z]*[ ,'])/, (letter) => letter.toUpperCase());
  return /[.?]$/.test(opening) ? opening : `${opening}.`;
}

/** @param {unknown} error */
export function explain(error) {
  if (error instanceof Refusal) return sentence(error.message);
  const cause = error instanceof Error ? error.message : String(error);
  return error instanceof TypeError ? `The daemon did not answer (${cause}).` : sentence(cause);
}
