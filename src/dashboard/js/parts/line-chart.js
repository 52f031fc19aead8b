// A chart of lines. It needs no measuring: the lines are drawn in percent of their box.

import { html, svg } from "../dom.js";
import { clock, compact } from "../format.js";

/** @typedef {[x: number, y: number]} Point */

/**
 * @typedef {object} Series
 * @property {string} name
 * @property {number} colour
 * @property {Point[]} points In the order of x.
 * @property {boolean} [holds] Whether a value holds until the next one, as a best so far does.
 * @property {boolean} [shaded]
 */

/**
 * @typedef {object} Chart
 * @property {string} title
 * @property {string} across What x counts.
 * @property {Series[]} series
 * @property {boolean} [isTimed] Whether x is in seconds. Otherwise it counts things.
 * @property {(y: number) => string} [yText] By default, as many decimals as the ticks need.
 * @property {boolean} [isWhole] Whether y counts things.
 * @property {boolean} [showsZero] Whether the axis of y reaches to zero.
 */

/** @typedef {{ticks: number[], step: number, place: (value: number) => number}} Axis */

const COLOURS = 8;
const TICKS_ACROSS = 6;
const TICKS_UP = 4;
const HOUR = 3600;
const CLOCK_STEPS = [1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, HOUR];

/**
 * The style that gives an element a series' colour.
 * @param {number} colour
 */
export function coloured(colour) {
  return `--colour: var(--series-${colour % COLOURS})`;
}

/** @param {Chart} chart */
export function lineChart(chart) {
  const series = chart.series.filter(({ points }) => points.length > 0);
  const caption = html("h3", {}, chart.title, html("span", { class: "soft" }, ` by ${chart.across}`));
  return html(
    "figure",
    { class: "chart" },
    html("figcaption", {}, caption),
    series.length > 0 ? plot(chart, series) : waiting(),
    series.length > 1 && series.length <= COLOURS && html("ul", { class: "legend" }, series.map(legendEntry)),
  );
}

function waiting() {
  return html("div", { class: "plot" }, html("p", { class: "soft" }, "Waiting for the first value"));
}

/** @param {Series} series */
function legendEntry({ name, colour }) {
  return html("li", {}, html("i", { class: "swatch island", style: coloured(colour) }), name);
}

/**
 * @param {Chart} chart
 * @param {Series[]} series
 */
function plot(chart, series) {
  const points = series.flatMap((one) => one.points);
  const x = axisAcross(points.map((point) => point[0]), chart.isTimed ? clockStep : roundStep);
  const xText = chart.isTimed ? clock : compact;
  const y = axisUp([...points.map((point) => point[1]), ...(chart.showsZero ? [0] : [])], chart.isWhole ? 1 : 0);
  const decimals = Math.min(20, Math.max(0, -Math.floor(Math.log10(y.step) + 1e-9)));
  const yText = chart.yText ?? ((/** @type {number} */ value) => value.toFixed(decimals));
  const latest = series.map(({ name, points }) => `${name} ${yText(points[points.length - 1][1])}`).join(", ");
  const margin = `margin-left: ${Math.max(...y.ticks.map((tick) => yText(tick).length)) * 7 + 10}px`;
  return html(
    "div",
    { class: "plot", role: "img", "aria-label": `${chart.title}. Latest: ${latest}`, style: margin },
    svg(
      "svg",
      { viewBox: "0 0 100 100", preserveAspectRatio: "none" },
      svg("path", { class: "grid", d: y.ticks.map((tick) => `M0 ${y.place(tick)}H100`).join("") }),
      series.map((one) => curve(one, x, y)),
    ),
    y.ticks.map((tick) => html("span", { class: "y", style: `top: ${y.place(tick)}%` }, yText(tick))),
    x.ticks.map((tick) => html("span", { class: "x", style: `left: ${x.place(tick)}%` }, xText(tick))),
  );
}

/**
 * @param {Series} series
 * @param {Axis} x
 * @param {Axis} y
 */
function curve({ points, colour, holds, shaded }, x, y) {
  const placed = points.map((point) => [x.place(point[0]), y.place(point[1])]);
  const [first, ...rest] = placed;
  const last = placed[placed.length - 1];
  const line = `M${first}${rest.map(([left, top]) => (holds ? `H${left}V${top}` : `L${left},${top}`)).join("")}`;
  return svg(
    "g",
    { style: coloured(colour) },
    shaded && svg("path", { class: "area", d: `${line}V100H${first[0]}Z` }),
    svg("path", { class: "line", d: line }),
    svg("path", { class: "end", d: `M${last}h0.001` }),
  );
}

/**
 * It ends with the data, so that the newest point is always at the right edge.
 * @param {number[]} values Whole numbers, or seconds.
 * @param {(rough: number) => number} stepFor
 * @returns {Axis}
 */
function axisAcross(values, stepFor) {
  const high = Math.max(...values);
  const low = Math.min(...values, Math.max(0, high - 1));
  const span = high - low || 1;
  const step = Math.max(1, stepFor(span / TICKS_ACROSS));
  const ticks = multiples(Math.ceil(low / step), Math.floor(high / step), step);
  return { ticks, step, place: (value) => rounded(100 * (value - low) / span) };
}

/**
 * It runs from a tick below the data to a tick above.
 * @param {number[]} values
 * @param {number} leastStep
 * @returns {Axis}
 */
function axisUp(values, leastStep) {
  const low = Math.min(...values);
  const high = Math.max(...values);
  const size = Math.max(Math.abs(low), Math.abs(high));
  const isFlat = high - low <= 1e-9 * size;
  const span = isFlat ? 0.01 * size || 1 : high - low;
  const step = Math.max(leastStep, roundStep(span / TICKS_UP));
  const room = isFlat && low !== 0 ? 1 : 0;
  const first = Math.floor(low / step) - room;
  const last = Math.max(Math.ceil(high / step) + room, first + 1);
  const place = (/** @type {number} */ value) => rounded(100 * (last - value / step) / (last - first));
  return { ticks: multiples(first, last, step), step, place };
}

/**
 * The least of 1, 2 or 5 times a power of ten that is no smaller.
 * @param {number} rough
 */
function roundStep(rough) {
  const power = 10 ** Math.floor(Math.log10(rough));
  return ([1, 2, 5].find((factor) => factor * power >= rough) ?? 10) * power;
}

/** @param {number} rough */
function clockStep(rough) {
  return CLOCK_STEPS.find((step) => step >= rough) ?? HOUR * roundStep(rough / HOUR);
}

/**
 * @param {number} first
 * @param {number} last
 * @param {number} step
 */
function multiples(first, last, step) {
  return Array.from({ length: last - first + 1 }, (_, index) => (first + index) * step);
}

/** @param {number} percent */
function rounded(percent) {
  return Math.round(100 * percent) / 100;
}
