// The top of a result: where the job stands, in a sentence and four figures.

import { fill, find } from "../common/dom.js";
import { dimensions, duration, inFull, percent, sentence, standing } from "../common/format.js";

/** @import { Figure, Job, StopReason } from "../client/types.js" */

/** @type {Record<StopReason, string>} */
const ENDINGS = {
  completed: "The bounds are done; Solve goes on to close the gap.",
  time_limit: "Time ran out.",
  gap_limit: "The gap limit was reached.",
  memory_limit: "The memory limit was reached.",
  cancelled: "The run was cancelled.",
  solver_failure: "The solver stopped early.",
};

/** @param {Job} job */
function describe({ task, state, summary, error }) {
  if (error) return sentence(error.detail);
  if (state === "queued") return "Waiting for a worker.";
  if (state === "running") return "The best possible profit lies between these two figures.";
  if (!summary?.stop_reason) return "It ended before there was a packing.";
  if (summary.status === "optimal") return "The packing meets the bound: none can earn more.";

  const isDone = task === "solve" && summary.stop_reason === "completed";
  const ending = isDone ? "The search is done." : ENDINGS[summary.stop_reason];
  return `The packing is within ${percent(summary.gap)} of the best possible. ${ending}`;
}

/**
 * @param {string} word
 * @param {string} explanation
 */
export function showStanding(word, explanation) {
  const badge = find("standing", HTMLElement);
  if (badge.dataset.standing !== word) badge.textContent = badge.dataset.standing = word;
  fill("explanation", explanation);
}

/**
 * @param {Job} job
 * @param {string | undefined} fileName
 * @param {Figure} [elapsed] For a job that is running.
 */
export function showHeadline(job, fileName, elapsed) {
  const { summary } = job;
  const name = summary?.instance.name ?? fileName ?? `Job ${job.id.slice(0, 8)}`;
  fill("job-name", name);
  fill("job-facts", summary ? `${job.task} · ${dimensions(summary.instance)}` : job.task);
  showStanding(standing(job), describe(job));
  fill("lower", summary ? inFull(summary.lower_bound) : "–");
  fill("upper", summary ? inFull(summary.upper_bound) : "–");
  fill("gap", summary ? percent(summary.gap) : "–");
  fill("seconds", summary ? duration(elapsed ?? summary.seconds) : "–");
  document.title = `${standing(job)} · ${name} · mkpd`;
}
