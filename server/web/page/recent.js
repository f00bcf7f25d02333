// The daemon's latest jobs, whoever sent them, as links.

import { hasEnded } from "./client/client.js";
import { daemon } from "./common/daemon.js";
import { fill, find, make, showIf } from "./common/dom.js";
import { dimensions, explain, percent, standing } from "./common/format.js";

/** @import { Job } from "./client/types.js" */

const JOBS_LISTED = 8;
const POLL_MILLISECONDS = 2000;

const list = find("jobs", HTMLElement);
let timer = 0;

/** Lists the jobs, and again for as long as any of them has not ended. */
export async function showRecentJobs() {
  try {
    const jobs = await daemon.recentJobs(JOBS_LISTED);
    const focused = list.querySelector("a:focus")?.id;
    list.replaceChildren(...jobs.map(entry));
    if (focused) document.getElementById(focused)?.focus({ preventScroll: true });
    fill("jobs-message", jobs.length > 0 ? "" : "None yet.");
    showIf("jobs-retry", false);
    clearTimeout(timer);
    if (!jobs.every(hasEnded)) timer = setTimeout(showRecentJobs, POLL_MILLISECONDS);
  } catch (error) {
    fill("jobs-message", explain(error));
    showIf("jobs-retry", true);
  }
}

/** @param {Job} job */
function entry(job) {
  const { id, task, summary } = job;
  const name = summary ? (summary.instance.name ?? dimensions(summary.instance)) : id.slice(0, 8);
  const facts = [task, when(new Date(job.created_at))];
  if (summary?.status === "feasible" && summary.gap !== null)
    facts.push(`gap ${percent(summary.gap)}`);

  const badge = make("span", { className: "badge" }, standing(job));
  badge.dataset.standing = standing(job);
  const href = `#job=${id}`;
  const link = make(
    "a",
    { id: `link-${id}`, href, ariaCurrent: location.hash === href ? "page" : null },
    make("span", { className: "name" }, name, make("small", {}, facts.join(" · "))),
    badge,
  );
  return make("li", {}, link);
}

/** @param {Date} date */
function when(date) {
  return date.toDateString() === new Date().toDateString()
    ? date.toLocaleTimeString([], { timeStyle: "short" })
    : date.toLocaleDateString([], { dateStyle: "medium" });
}

find("jobs-retry", HTMLElement).onclick = showRecentJobs;
document.addEventListener("visibilitychange", () => document.hidden || showRecentJobs());
