// Long and tiny numbers keep their digits on the way through the dashboard.

import assert from "node:assert/strict";
import { test } from "node:test";
import { downloaded, launchBrowser, press, see, seeResult, Stage, type } from "./harness.js";

const THIRDS = "0.6666666666666666, 0.6666666666666666, 0.6666666666666666";
const CASES = [
  [`{"profits": [1, 1, 1], "weights": [${THIRDS}], "capacities": [2]}`, "3"],
  ['{"profits": [5, 5, 9], "weights": [1, 1, 1e-400], "capacities": [2]}', "14"],
  ['{"profits": [7, 1e-200], "weights": [1, 1], "capacities": [2]}', `7.${"0".repeat(199)}1`],
  ["profit,weight\n0.300000000000001,1\n\ncapacity\n1\n", "0.3"],
];

test("an optimum of odd numbers is shown in full, downloaded and verified", async (context) => {
  const browser = await launchBrowser();
  const stage = new Stage(browser);
  context.after(() => stage.close().finally(() => browser.close()));
  const { origin } = await stage.daemon();
  for (const [text, optimum] of CASES) {
    const page = await stage.open(origin);
    await type(page, text);
    await press(page, "Solve");
    await seeResult(page);
    assert.equal(await page.textContent("#upper"), optimum);
    assert(await page.evaluate(() => document.body.scrollWidth <= window.innerWidth));
    const report = await downloaded(page, "Download report");
    assert(report.includes('"status":"optimal"') && report.includes(`"lower_bound":${optimum},`));
    await press(page, "Verify");
    await see(page, "#verdict", "The packing is feasible");
  }
});
