// The dashboard starts here. The address says what is shown, a job (#job=ID) or the welcome, so
// links, reloads and the Back button need nothing more.

import { keepsEveryDigit } from "./client/exact.js";
import { daemon } from "./common/daemon.js";
import { find, showIf } from "./common/dom.js";
import { recall, remember } from "./common/notebook.js";
import { loadExample, onSubmit, restore } from "./input/form.js";
import { showRecentJobs } from "./recent.js";
import { showJob } from "./result/job.js";

const TITLE = document.title;

let visit = new AbortController();

/** What this browser knows of the job that the address names, if it names one. */
async function addressedJob() {
  const id = /^#job=(\w+)$/.exec(location.hash)?.[1];
  return id ? recall(id) : undefined;
}

async function navigate() {
  visit.abort();
  visit = new AbortController();
  const { signal } = visit;
  const notes = await addressedJob();
  if (signal.aborted) return;

  document.title = TITLE;
  showIf("welcome", !notes);
  showIf("job", notes);
  showRecentJobs();
  if (!notes) return;

  const { submission } = notes;
  showIf("edit", submission);
  find("edit", HTMLElement).onclick = () => {
    if (submission) restore(submission);
    find("text", HTMLElement).focus();
  };
  bringIntoView(find("job-name", HTMLElement));
  if (await showJob(notes, signal)) showRecentJobs();
}

/**
 * On a phone the result is below the form.
 * @param {HTMLElement} heading
 */
function bringIntoView(heading) {
  heading.focus({ preventScroll: true });
  const { top } = heading.getBoundingClientRect();
  if (top < 0 || top > innerHeight / 2) heading.scrollIntoView();
}

onSubmit(async (submission) => {
  const { id } = await daemon.submit(submission);
  remember({ id, opened: Date.now(), submission, trace: [] });
  location.hash = `job=${id}`;
});

showIf("old-browser", !keepsEveryDigit);
const earlier = (await addressedJob())?.submission;
if (earlier) restore(earlier);
else loadExample("vans");
addEventListener("hashchange", navigate);
navigate();
