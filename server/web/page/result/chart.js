// The upper bound and the packing's profit over time, with the gap shaded between them.

import { find } from "../common/dom.js";
import { duration, inFull } from "../common/format.js";

/** @import { ChartConfiguration, ChartDataset } from "chart.js" */
/** @import { Summary } from "../client/types.js" */
/** @import { Moment } from "../common/notebook.js" */

/** Chart.js is a classic script, which index.html loads before the modules. */
const { Chart } = /** @type {typeof import("chart.js")} */ (/** @type {unknown} */ (window));

const canvas = find("chart", HTMLCanvasElement);
const zoom = find("zoom", HTMLInputElement);

/** @type {import("chart.js").Chart | undefined} */
let chart;

/** @type {{ trace: Moment[], now: number }} */
let shown = { trace: [], now: 0 };

/**
 * Adds a summary to a trace, if either bound has moved.
 * @param {Moment[]} trace
 * @param {Summary} summary
 * @returns {boolean} Whether it did.
 */
export function record(trace, summary) {
  const seconds = Number(summary.seconds);
  const [upper, lower] = [Number(summary.upper_bound), Number(summary.lower_bound)];
  const last = trace.at(-1);
  if (last?.upper === upper && last.lower === lower) return false;
  if (last && seconds < last.seconds) trace.length = 0; // the job was started again
  trace.push({ seconds, upper, lower });
  return true;
}

/**
 * @param {Moment[]} trace Not empty.
 * @param {number} now The second up to which its last bounds hold.
 */
export function drawChart(trace, now) {
  shown = { trace, now: Math.max(now, trace[trace.length - 1].seconds) };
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
  const points = shown.trace.map((moment) => ({ x: moment.seconds, y: moment[side] }));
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
function profitRange() {
  const open = shown.trace.findLast(({ upper, lower }) => upper > lower);
  if (!zoom.checked || !open) return { grace: "5%" };
  const gap = open.upper - open.lower;
  return { min: Math.max(0, open.lower - gap / 4), max: open.upper + gap / 4 };
}

/** @returns {ChartConfiguration<"line">} */
function configuration() {
  const grid = { color: colour("rule"), borderColor: colour("rule") };
  const font = { family: getComputedStyle(canvas).fontFamily };
  const ticks = { color: colour("faint"), font, maxTicksLimit: 7, includeBounds: false };
  const upper = { ...line("upper", "Upper bound"), fill: "+1", backgroundColor: colour("gap") };
  return {
    type: "line",
    data: { datasets: [upper, line("lower", "Best packing")] },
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
        y: { type: "linear", ...profitRange(), grid, ticks },
      },
      plugins: {
        legend: { display: false },
        tooltip: {
          displayColors: false,
          callbacks: {
            title: ([{ parsed }]) => duration(parsed.x),
            label: ({ dataset, parsed }) => `${dataset.label}: ${inFull(parsed.y)}`,
          },
        },
      },
    },
  };
}

function redraw() {
  if (shown.trace.length > 0) drawChart(shown.trace, shown.now);
}

zoom.onchange = redraw;
matchMedia("(prefers-color-scheme: dark)").addEventListener("change", redraw);
