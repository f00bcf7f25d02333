// A peer that gives the textbook model to the WebAssembly build of CP-SAT, with one search worker.
// Usage: node cp_sat.mjs SECONDS

import { readFileSync } from "node:fs";
import process from "node:process";
import { setTimeout as sleep } from "node:timers/promises";
import { CpModel, CpSolver, LinearExpr } from "or-tools-wasm/cp-sat";

const [itemCount, , ...numbers] = readFileSync(0, "utf8").trim().split(/\s+/).map(Number);
const profits = Array.from({ length: itemCount }, (_, item) => numbers[2 * item]);
const weights = Array.from({ length: itemCount }, (_, item) => numbers[2 * item + 1]);
const capacities = numbers.slice(2 * itemCount);

const model = new CpModel();
const holds = capacities.map(() => weights.map(() => model.newBoolVar()));
capacities.forEach((capacity, knapsack) =>
  model.addLinearConstraint(LinearExpr.weightedSum(holds[knapsack], weights), 0, capacity),
);
weights.forEach((_, item) => model.addAtMostOne(holds.map((row) => row[item])));
model.maximize(LinearExpr.sum(holds.map((row) => LinearExpr.weightedSum(row, profits))));

const solver = new CpSolver();

// Node compiles WebAssembly as it runs, in threads that share our one core. So run untimed first,
// and wait for those threads to fall idle.
while (process.uptime() < 2) await solver.solve(model, { numWorkers: 1, maxTimeInSeconds: 1 });
let before;
do {
  before = process.cpuUsage();
  await sleep(200);
} while (process.cpuUsage(before).user > 10_000 && process.uptime() < 15);

const limits = { numWorkers: 1, maxTimeInSeconds: Number(process.argv[2]) };
const found = ["OPTIMAL", "FEASIBLE"].includes(solver.statusName(await solver.solve(model, limits)));
const result = {
  lower_bound: found ? solver.objectiveValue() : null,
  upper_bound: found ? solver.bestObjectiveBound() : null,
  seconds: solver.wallTime,
};
// The runtime's threads would keep the process alive.
process.stdout.write(`${JSON.stringify(result)}\n`, () => process.exit(0));
