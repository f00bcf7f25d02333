// Has the daemon's independent checker go over a report, and says what that proved.

import { daemon } from "../common/daemon.js";
import { fill, find, make, showIf } from "../common/dom.js";
import { explain, sentence } from "../common/format.js";

/** @import { Instance, Report, Verdict } from "../client/types.js" */

/**
 * @param {Verdict} verdict
 * @param {Report} report
 * @returns {[tone: string, heading: string]}
 */
function judge(verdict, { packing }) {
  const { valid, certificate_status, optimality_certified, infeasibility_certified } = verdict;
  if (valid === false) return ["bad", "The report is wrong"];
  if (valid === null) return ["warning", "Undecided"];
  if (optimality_certified) return ["good", "Verified optimal"];
  if (infeasibility_certified) return ["good", "Verified infeasible"];
  if (!packing) return ["warning", "No packing to verify"];
  return [
    "good",
    certificate_status === "verified" ? "Packing and certificate verified" : "Packing verified",
  ];
}

/**
 * @param {string} tone
 * @param {string} heading
 * @param {...string} messages
 */
function show(tone, heading, ...messages) {
  find("verdict", HTMLElement).className = `note ${tone}`;
  fill("verdict", make("strong", {}, heading), ...messages.map((text) => make("p", {}, text)));
  showIf("verdict", true);
}

/**
 * @param {Instance} instance
 * @param {Report} report
 * @param {AbortSignal} signal
 */
export async function verify(instance, report, signal) {
  show("", "Checking the report…");
  try {
    const verdict = await daemon.verify(instance, report, signal);
    show(...judge(verdict, report), ...[verdict.detail, ...verdict.problems].map(sentence));
  } catch (error) {
    if (!signal.aborted) show("warning", "Not checked", explain(error));
  }
}
