// A job's events as a browser's own EventSource reads them.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launchBrowser, Stage } from "./harness.js";

test("an EventSource that is left open gets done once, and then stops by itself", async (t) => {
  const browser = await launchBrowser();
  const stage = new Stage(browser);
  t.after(() => stage.close().finally(() => browser.close()));
  const { origin, post } = await stage.daemon();
  const { id } = await (await post("/v1/jobs", '{"weights": [1], "capacities": [1]}')).json();

  const page = await stage.open(origin);
  const dones = await page.evaluate(
    (path) =>
      new Promise((resolve) => {
        const source = new EventSource(path);
        let count = 0;
        source.addEventListener("done", () => ++count > 1 && resolve(count));
        source.onerror = () => source.readyState === EventSource.CLOSED && resolve(count);
      }),
    `/v1/jobs/${id}/events`,
  );
  assert.equal(dones, 1);
});
