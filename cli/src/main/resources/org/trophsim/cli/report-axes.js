// The axes of every plot. Page.java joins this and the other report-*.js into one script, with report.js last.
"use strict";

/** More labels than this would touch on an axis of the usual height. */
const MOST_TICKS = 13;
/** An axis of fewer decades than this has room for labels at 2 and 5 as well. */
const FEW_DECADES = 2.5;
/** An axis with fewer labels than this cannot be read as logarithmic or linear. */
const FEWEST_TICKS = 3;
/** This absorbs the rounding of a logarithm, so that an end at a whole decade keeps its label. */
const LOG_SLACK = 1e-9;
/** The share of a range that is left free at each end. */
const END_ROOM = 0.03;
/** The pixels that a label needs along a horizontal axis, and those of a plot that lie beside that axis. */
const LABEL_WIDTH = 36;
const MARGINS = 94;

/** Round values between two base-ten logarithms: every decade if there is room, and finer steps on a short axis. */
function logTicks(from, to) {
  const inside = (value) => Math.log10(value) >= from - LOG_SLACK && Math.log10(value) <= to + LOG_SLACK;
  const count = (first, last) => Array.from({ length: last - first + 1 }, (_, k) => first + k);
  const stride = Math.max(1, Math.ceil((to - from) / (MOST_TICKS - 1) - LOG_SLACK));
  const decades = count(Math.floor(from), Math.ceil(to)).filter((decade) => decade % stride === 0);
  const digits = to - from < FEW_DECADES ? [1, 2, 5] : [1];
  const ticks = decades.flatMap((decade) => digits.map((digit) => Number(`${digit}e${decade}`))).filter(inside);
  if (ticks.length >= FEWEST_TICKS || !(to > from)) return ticks;
  const [low, high] = [10 ** from, 10 ** to];
  const step = roundStep(high - low);
  return count(Math.floor(low / step), Math.ceil(high / step)).map((k) => Number((k * step).toPrecision(12))).filter(inside);
}

/** A step of 1, 2 or 5 times a power of ten that cuts a range into at most six parts. */
function roundStep(range) {
  const decade = Math.floor(Math.log10(range / 6));
  return [1, 2, 5, 10].map((digit) => Number(`${digit}e${decade}`)).find((step) => range / step <= 6);
}

// ECharts rounds the ticks of a log axis to ten decimals, so those below 1e-10 become zero, and it has no option for placing them.
// Replacing two methods of its scale mends every log axis. This rests on the pinned version, and test_pages.py checks it.
Object.assign(Object.getPrototypeOf(echarts.helper.createScale([1, 10], { type: "log" })), {
  getTicks() {
    return this._extent.every(Number.isFinite) ? logTicks(...this._extent).map((value) => ({ value })) : [];
  },
  getExtent() {
    return this._extent.map((decade) => 10 ** decade);
  },
});

function axis(name, log, gap) {
  return {
    type: log ? "log" : "value", name, scale: true, nameLocation: "middle", nameGap: gap,
    nameTextStyle: { color: "#222" }, axisLine: { show: true, onZero: false }, axisTick: { show: true },
    axisLabel: { hideOverlap: true, formatter: (value) => number(value, 7), ...(log && { showMinLabel: true, showMaxLabel: true }) },
    splitLine: { lineStyle: { color: "#eee" } },
  };
}

/** Left to itself, a wide logarithmic axis rounds outward to ten decades. */
function fitDecades(logAxis, [low, high]) {
  const [from, to] = [Math.floor(Math.log10(low) + LOG_SLACK), Math.ceil(Math.log10(high) - LOG_SLACK)];
  if (to > from) Object.assign(logAxis, { min: Number(`1e${from}`) || low, max: Number(`1e${to}`) });
}

/** Ends a linear axis at the round numbers just beyond a range, so that panels with one range have one axis. */
function fitRange(linearAxis, [low, high]) {
  if (!(high > low)) return;
  const interval = roundStep(high - low);
  const round = (steps) => Number((steps * interval).toPrecision(12));
  Object.assign(linearAxis, { min: round(Math.floor(low / interval)), max: round(Math.ceil(high / interval)), interval });
}

/** Leaves a little room beyond a range, without labelling values that lie outside it. */
function padEnds(linearAxis, [low, high]) {
  const room = END_ROOM * (high - low);
  Object.assign(linearAxis, { min: low - room, max: high + room, interval: undefined });
  Object.assign(linearAxis.axisLabel, { showMinLabel: false, showMaxLabel: false });
}

/** On a narrow horizontal axis of many decades, labels every second or third one, so that none touch. */
function thinDecades(logAxis, [low, high], width) {
  const first = Math.floor(Math.log10(low) + LOG_SLACK);
  const stride = Math.ceil((LABEL_WIDTH * (Math.log10(high) - first)) / (width - MARGINS));
  if (!(stride > 1)) return;
  logAxis.axisLabel.formatter = (value) => {
    const decade = Math.round(Math.log10(value));
    return (decade - first) % stride ? "" : Math.abs(decade) > 3 ? `1e${decade}` : number(value, 7);
  };
}
