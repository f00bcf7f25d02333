// One job on the page: followed while it runs, then shown in full.

import { hasEnded } from "../client/client.js";
import { keepsEveryDigit } from "../client/exact.js";
import { daemon } from "../common/daemon.js";
import { download, fill, find, make, showIf } from "../common/dom.js";
import { explain, sentence } from "../common/format.js";
import { remember } from "../common/notebook.js";
import { showBounds } from "./bounds.js";
import { catalogueOf } from "./catalogue.js";
import { drawChart, record } from "./chart.js";
import { packingCsv } from "./csv.js";
import { showHeadline, showStanding } from "./headline.js";
import { objectiveOf } from "./objective.js";
import { showPacking } from "./packing.js";
import { verify } from "./verdict.js";

/** @import { Figure, Instance, Job, Report } from "../client/types.js" */
/** @import { Notes } from "../common/notebook.js" */

/** The parts of the page that a job may or may not come to fill. */
const PARTS = [
  "figures",
  "cancel",
  "actions",
  "trouble",
  "verdict",
  "warnings",
  "progress",
  "comparison",
  "packing",
];

/**
 * @param {Notes} notes
 * @param {AbortSignal} signal Says to leave the job, which goes on running.
 * @returns {Promise<boolean>} Whether the job was seen to its end.
 */
export async function showJob(notes, signal) {
  reset(notes.id);
  try {
    let job = await daemon.job(notes.id, signal);
    showState(job, notes);
    if (!hasEnded(job)) {
      await follow(job, notes, signal);
      job = await daemon.job(notes.id, signal);
      showState(job, notes);
    }
    if (job.report) await showReport(job.report, notes, signal);
    return true;
  } catch (error) {
    if (signal.aborted) return false;
    reset(notes.id);
    showStanding("unavailable", explain(error));
    return false;
  }
}

/** @param {string} id */
function reset(id) {
  for (const part of PARTS) showIf(part, false);
  fill("job-name", `Job ${id.slice(0, 8)}`);
  fill("job-facts");
  showStanding("loading", "");
  find("search", HTMLInputElement).value = "";
  find("cancel", HTMLElement).onclick = () => {
    find("job-name", HTMLElement).focus(); // the button is about to go
    daemon.cancel(id).catch(showTrouble);
  };
}

/** @param {unknown} error */
function showTrouble(error) {
  fill("trouble", explain(error));
  showIf("trouble", true);
}

/**
 * @param {Job} job
 * @param {Notes} notes
 * @param {AbortSignal} signal
 */
async function follow(job, notes, signal) {
  for await (const progress of daemon.follow(job.id, signal)) {
    signal.throwIfAborted();
    if (!progress) showStanding("reconnecting", "Waiting for the daemon. The job is not lost.");
    else showState({ ...job, state: progress.state, summary: progress }, notes, progress.elapsed);
  }
}

/**
 * Everything that a summary is enough for.
 * @param {Job} job
 * @param {Notes} notes
 * @param {Figure} [elapsed]
 */
function showState(job, notes, elapsed) {
  const { summary } = job;
  const body = notes.submission?.body;
  showHeadline(job, body instanceof File ? body.name : undefined, elapsed);
  showIf("cancel", !hasEnded(job));
  const isInfeasible = summary?.status === "infeasible";
  showIf("figures", summary ? !isInfeasible : !hasEnded(job));
  showIf("comparison", summary);
  if (!summary) return;

  showBounds(summary);
  // A job that was not seen running would make a chart of one point.
  const wasSeenRunning = !hasEnded(job) || notes.trace.length > 0;
  if (wasSeenRunning && record(notes.trace, summary)) remember(notes);
  const hasChart = notes.trace.length > 0 && !isInfeasible;
  showIf("progress", hasChart);
  if (hasChart) drawChart(notes.trace, Number(elapsed ?? summary.seconds), objectiveOf(summary));
}

/**
 * @param {Report} report
 * @param {Notes} notes
 * @param {AbortSignal} signal
 */
async function showReport(report, { id, submission }, signal) {
  showBounds(report, submission, signal);
  fill("warnings", ...report.warnings.map((warning) => make("p", {}, sentence(warning))));
  showIf("warnings", report.warnings.length > 0);

  // A report names items but does not weigh them; the daemon's reading of the input does.
  /** @type {Instance | undefined} */
  let instance;
  try {
    instance = submission && (await daemon.instance(submission, signal));
  } catch (error) {
    signal.throwIfAborted();
    showTrouble(error);
  }
  const catalogue = catalogueOf(instance);
  const { packing, warnings } = report;
  if (packing) showPacking(packing, catalogue, report.objective);
  showIf("packing", packing);
  showIf("save-csv", packing);

  const save = (/** @type {string} */ name, /** @type {string} */ text) =>
    download(new File([text], `${id.slice(0, 8)}-${name}`));
  find("save-report", HTMLElement).onclick = () => save("report.json", JSON.stringify(report));
  find("save-csv", HTMLElement).onclick = () =>
    packing && save("packing.csv", packingCsv(packing, warnings, catalogue));
  find("verify", HTMLButtonElement).disabled = !instance || !keepsEveryDigit;
  find("verify", HTMLElement).onclick = () => instance && verify(instance, report, signal);
  showIf("no-input", !submission);
  showIf("actions", true);
}
