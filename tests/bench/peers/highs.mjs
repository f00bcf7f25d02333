// Solves the LP file that mip.py wrote, with the WebAssembly build of HiGHS.
// Usage: node highs.mjs FILE SECONDS

import { readFileSync } from "node:fs";
import process from "node:process";
import loadHighs from "highs";

const [path, seconds] = process.argv.slice(2);
const highs = await loadHighs();
const model = highs.createModel({ format: "lp", data: readFileSync(path) });
model.options.set({ output_flag: false, time_limit: Number(seconds), mip_rel_gap: 0 });
model.run();

// A bound that was not reached is infinite, which JSON writes as null.
const result = {
  lower_bound: -model.getObjectiveValue(),
  upper_bound: -model.info.get("mip_dual_bound"),
  seconds: model.getRunTime(),
};
process.stdout.write(`${JSON.stringify(result)}\n`);
model.dispose();
