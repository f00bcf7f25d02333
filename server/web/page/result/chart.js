// The bound and the best packing over time, with the gap shaded between them. A line begins when
// there is a figure for it.

import { find } from "../common/dom.js";
import { duration, inFull } from "../common/format.js";
import { objectiveOf } from "./objective.js";

/** @import { ChartConfiguration, ChartDataset } from "chart.js" */
/** @import { Summary } from "../client/types.js" */
/** @import { Moment } from "../common/notebook.js" */
/** @import { Objective } from "./objective.js" */

/** Chart.js is a classic script, which index.html loads before the modules. */
const { Chart } = /** @type {typeof import("chart.js")} */ (/** @type {unknown} */ (window));

const canvas = find("chart", HTMLCanvasElement);
const zoom = find("zoom", HTMLInputElement);

/** @type {import("chart.js").Chart | undefined} */
let chart;

/** @type {{ trace: Moment[], now: number, objective: Objective }} */
let shown = { trace: [], now: 0, objective: objectiveOf(null) };

/**
 * Adds a summary's figures to a trace, as they are shown, if either has moved.
 * @param {Moment[]} trace
 * @param {Summary} summary
 * @returns {boolean} Whether it did.
 */
export function record(trace, summary) {
  const seconds = Number(summary.seconds);
  const { read } = objectiveOf(summary);
  const [upper, lower] = [summary.upper_bound, summary.lower_bound].map((figure) =>
    figure === null ? null : Number(read(figure)),
  );
  const last = trace.at(-1);
  if (last?.upper === upper && last.lower === lower) return false;
  if (last && seconds < last.seconds) trace.length = 0; // the job was started again
  trace.push({ seconds, upper, lower });
  return true;
}

/**
 * @param {Moment[]} trace Not empty.
 * @param {number} now The second up to which its last bounds hold.
 * @param {Objective} objective
 */
export function drawChart(trace, now, objective) {
  shown = { trace, now: Math.max(now, trace[trace.length - 1].seconds), objective };
  const { data, options = {} } = configuration();
  chart ??= new Chart(canvas, { type: "line", data, options });
  Object.assign(chart, { data, options }).update();
}

/** @param {string} name */
function colour(name) {
  return getComputedStyle(canvas).getPropertyValue(`--${name}`);
}

/**
 * @param {"upper" | "lower"} side
 * @param {string} label
 * @returns {ChartDataset<"line">}
 */
function line(side, label) {
  const points = shown.trace.map((moment) => ({ x: moment.seconds, y: moment[side] ?? NaN }));
  return {
    label,
    data: [...points, { x: shown.now, y: points[points.length - 1].y }],
    stepped: true,
    borderColor: colour(side),
    borderWidth: 2,
    pointBackgroundColor: colour(side),
    pointRadius: ({ dataIndex: i }) => (points[i] && points[i].y !== points[i - 1]?.y ? 2.5 : 0),
  };
}

/** The first packing can be so far off that it flattens the rest. Zooming leaves that out. */
function range() {
  const open = shown.trace
    .map(({ upper, lower }) => [upper, lower].filter((figure) => figure !== null))
    .findLast((ends) => ends.length === 2 && ends[0] !== ends[1]);
  if (!zoom.checked || !open) return { grace: "5%" };
  const [least, most] = [Math.min(...open), Math.max(...open)];
  const margin = (most - least) / 4;
  return { min: least < 0 ? least - margin : Math.max(0, least - margin), max: most + margin };
}

/** @returns {ChartConfiguration<"line">} */
function configuration() {
  const grid = { color: colour("rule"), borderColor: colour("rule") };
  const font = { family: getComputedStyle(canvas).fontFamily };
  const ticks = { color: colour("faint"), font, maxTicksLimit: 7, includeBounds: false };
  const { bound, packing } = shown.objective;
  const upper = { ...line("upper", bound), fill: "+1", backgroundColor: colour("gap") };
  return {
    type: "line",
    data: { datasets: [upper, line("lower", packing)] },
    options: {
      animation: false,
      maintainAspectRatio: false,
      locale: "en",
      interaction: { mode: "index", intersect: false },
      scales: {
        x: {
          type: "linear",
          min: 0,
          max: 1.02 * shown.now,
          grid,
          ticks: {
            ...ticks,
            maxRotation: 0,
            autoSkipPadding: 16,
            callback: (x) => (x ? duration(Number(x)) : "0"),
          },
        },
        y: { type: "linear", ...range(), grid, ticks },
      },
      plugins: {
        legend: { display: false },
        tooltip: {
          displayColors: false,
          filter: ({ parsed }) => Number.isFinite(parsed.y),
          callbacks: {
            title: ([first]) => (first ? duration(first.parsed.x) : ""),
            label: ({ dataset, parsed }) => `${dataset.label}: ${inFull(parsed.y)}`,
          },
        },
      },
    },
  };
}

function redraw() {
  if (shown.trace.length > 0) drawChart(shown.trace, shown.now, shown.objective);
}

zoom.onchange = redraw;
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
