// The top of a result: where the job stands, in a sentence and four figures.

import { fill, find } from "../common/dom.js";
import { dimensions, duration, inFull, percent, sentence, standing } from "../common/format.js";
import { objectiveOf } from "./objective.js";

/** @import { Figure, Job, StopReason, Summary } from "../client/types.js" */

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
  if (summary?.status === "infeasible") return describeInfeasible(summary);
  if (state === "running") return describeRunning(summary);
  if (!summary?.stop_reason) return "It ended before there was a packing.";

  const { status, stop_reason, lower_bound, gap } = summary;
  const isDone = task === "solve" && stop_reason === "completed";
  const ending = isDone ? "The search is done." : ENDINGS[stop_reason];
  if (lower_bound === null || gap === null)
    return `No packing that obeys the rules was found, but one may exist. ${ending}`;
  if (status === "optimal") return objectiveOf(summary).proven(lower_bound);
  return `The packing is within ${percent(gap)} of the best possible. ${ending}`;
}

/** @param {Summary} summary */
function describeInfeasible({ cause }) {
  const reason = cause ? sentence(cause) : "That is proven, though no simple cause was found.";
  return `No packing can hold all that is required. ${reason}`;
}

/** @param {Summary | null} summary */
function describeRunning(summary) {
  if (summary?.status === "unknown") return "Looking for a first packing that obeys the rules.";
  return `The ${objectiveOf(summary).best} lies between these two figures.`;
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
  showFigures(summary, elapsed);
  document.title = `${standing(job)} · ${name} · mkpd`;
}

/**
 * @param {Summary | null} summary
 * @param {Figure} [elapsed]
 */
function showFigures(summary, elapsed) {
  const { packing, bound, read } = objectiveOf(summary);
  const { lower_bound = null, upper_bound = null, gap = null } = summary ?? {};
  fill("lower-label", packing);
  fill("upper-label", bound);
  fill("lower", lower_bound === null ? "–" : inFull(read(lower_bound)));
  fill("upper", upper_bound === null ? "–" : inFull(read(upper_bound)));
  fill("gap", gap === null ? "–" : percent(gap));
  fill("seconds", summary ? duration(elapsed ?? summary.seconds) : "–");
}
