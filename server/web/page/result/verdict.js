// Has the daemon's independent checker go over a report, and says what that proved.

import { daemon } from "../common/daemon.js";
import { fill, find, make, showIf } from "../common/dom.js";
import { explain, sentence } from "../common/format.js";

/** @import { Instance, Report, Verdict } from "../client/types.js" */

/**
 * @param {Verdict} verdict
 * @returns {[tone: string, heading: string]}
 */
function judge({ valid, certificate_status, optimality_certified }) {
  if (valid === false) return ["bad", "The report is wrong"];
  if (valid === null) return ["warning", "Undecided"];
  if (optimality_certified) return ["good", "Verified optimal"];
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
  show("", "Checking the packing and the certificate…");
  try {
    const verdict = await daemon.verify(instance, report, signal);
    show(...judge(verdict), ...[verdict.detail, ...verdict.problems].map(sentence));
  } catch (error) {
    if (!signal.aborted) show("warning", "Not checked", explain(error));
  }
}
