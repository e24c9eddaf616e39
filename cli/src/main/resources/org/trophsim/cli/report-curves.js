// Plots of lines, dots and bands, with the marks of events.

/** Curves this share of the axis apart, or less, are within a pixel of each other. */
const COINCIDENT = 0.003;
/** Further rows of events' labels would take the room of the plot. */
const MOST_LABEL_ROWS = 4;
const EVENT_COLOUR = "#7a4a8c";

const namesOf = (spec) => [...new Set(spec.series.map((series) => series.name))];
const drawable = (data) => data.filter(([x, y]) => x !== null && y !== null);

/** The points of a series as a view shows them, each with its error. One that cannot be shown has no y. */
function viewed(spec, source, view, values = source.y) {
  const logY = spec.logY || view === "log";
  const [row, [low, high]] = view === "rows" ? [namesOf(spec).indexOf(source.name), span(values)] : [0, []];
  const shown = (y) => {
    if (!spec.biomass) return y;
    if (view === "rows") return row + (high > low ? 0.9 * ((y - low) / (high - low) - 0.5) : 0);
    return view === "deviation" ? (100 * (y + (source.base ? 0 : -source.mean))) / source.mean : y + source.base;
  };
  return source.x.map((x, i) => [x, values[i] === null ? NaN : shown(values[i]), source.error[i] ?? 0])
    .map(([x, y, error]) => [x, Number.isFinite(y) && !(logY && y <= 0) ? y : null, logY ? Math.min(error, 0.9 * y) : error]);
}

/** The ranges that hold all that some panels draw, with their bands and error bars. */
function extent(panels, view) {
  const points = panels.flatMap((spec) => spec.series.flatMap((source) => [source.y, source.high ?? []]
    .flatMap((values) => drawable(viewed(spec, source, view, values)))));
  const [floor = -Infinity, ceiling = Infinity] = panels[0].bounds ?? [];
  const ends = points.flatMap(([, y, error]) => [y, Math.max(floor, y - error), Math.min(ceiling, y + error)]);
  return { x: span(points.map(([x]) => x)), y: span(ends) };
}

/** Whether every point of one curve lies within a gap of the line through another. Both go by rising x. */
function follows(curve, other, gap) {
  let k = 0;
  return curve.every(([x, y]) => {
    while (k < other.length - 1 && other[k][0] < x) k++;
    const [[x0, y0], [x1, y1]] = [other[Math.max(0, k - 1)], other[k]];
    return x >= x0 && x <= x1 && Math.abs(y - (x1 > x0 ? y0 + ((y1 - y0) * (x - x0)) / (x1 - x0) : y1)) <= gap;
  });
}

/** The names in groups whose lines would hide each other. */
function coinciding(spec, view, range) {
  const scale = spec.logY || view === "log" ? Math.log10 : (y) => y;
  const gap = COINCIDENT * (scale(range[1]) - scale(range[0]));
  const groups = [];
  for (const name of namesOf(spec)) {
    const source = spec.mergeEqual && view !== "rows" && spec.series.find((series) => series.name === name && series.style === "line");
    const curve = source ? drawable(viewed(spec, source, view)).map(([x, y]) => [x, scale(y)]) : [];
    const same = curve.length && groups.find((group) => group.curve.length && follows(curve, group.curve, gap) && follows(group.curve, curve, gap));
    if (same) same.names.push(name);
    else groups.push({ curve, names: [name] });
  }
  return groups.map((group) => group.names);
}

/** Shades the events of a time series and labels them above it. Labels that would collide go on rows of their own. */
function eventMarks(events, [from, to], left, right) {
  const pixel = (time) => left + ((right - left) * (Math.min(to, Math.max(from, time)) - from)) / (to - from);
  const ends = [];
  const placed = events.filter((event) => to > from && event.from <= to && (event.until ?? to) >= from).map((event) => {
    const text = shorten(event.label, 44);
    const x = Math.max(left, Math.min(pixel(event.from), right - 6 * text.length));
    const free = ends.findIndex((end) => end < x);
    const row = free < 0 ? ends.length : free;
    if (row < MOST_LABEL_ROWS) ends[row] = x + 6 * text.length + 8;
    return { event, text, x, row };
  });
  const draw = (top, bottom) => placed.flatMap(({ event, text, x, row }) => {
    const line = (time) => ({
      type: "line", silent: true, z: 1, shape: { x1: pixel(time), y1: top - 2, x2: pixel(time), y2: bottom }, style: { stroke: EVENT_COLOUR, lineDash: [3, 3] },
    });
    const shape = { x: pixel(event.from), y: top, width: pixel(event.until ?? to) - pixel(event.from), height: bottom - top };
    const marks = event.times.length
      ? event.times.filter((time) => time >= from && time <= to).map(line)
      : [{ type: "rect", silent: true, z: 0, shape, style: { fill: EVENT_COLOUR, opacity: 0.1 } }];
    const label = { type: "text", silent: true, x, y: top - 4 - 13 * row, style: { text, fill: EVENT_COLOUR, fontSize: 11, verticalAlign: "bottom" } };
    return row < MOST_LABEL_ROWS ? [...marks, label] : marks;
  });
  return { room: 13 * ends.length, draw };
}

function ribbon(base, source) {
  return {
    ...base, type: "custom", silent: true, z: 1, data: [[source.x[0], source.y[0]]], itemStyle: { opacity: source.opacity },
    renderItem(_, api) {
      const [lows, highs] = [source.y, source.high].map((edge) => source.x.map((x, k) => api.coord([x, edge[k]])));
      return { type: "polygon", shape: { points: [...lows, ...highs.reverse()] }, style: { fill: base.color, opacity: source.opacity } };
    },
  };
}

/** A legend's entry for a group of names. The note under the plot has them in full. */
function groupLabel(names) {
  if (names.length === 1) return names[0];
  return names.join(" ≈ ").length <= LONGEST_ENTRY ? names.join(" ≈ ") : `${names[0]} and ${names.length - 1} more`;
}

function curves(spec, view, groups) {
  const names = namesOf(spec);
  return spec.series.flatMap((source) => {
    const group = groups.find((members) => members.includes(source.name));
    const index = names.indexOf(group[0]);
    const base = { name: groupLabel(group), color: DISTINCT[(source.colour ?? index) % DISTINCT.length] };
    if (source.style === "band") return [ribbon(base, source)];
    const data = viewed(spec, source, view);
    if (source.style === "line") {
      const dash = view === "rows" ? 0 : (source.dash ?? Math.floor(index / DISTINCT.length));
      const lineStyle = { width: data.length > 300 ? 1 : 1.8, type: DASHES[dash % DASHES.length] };
      const line = { ...base, type: "line", data, showSymbol: data.length < 3, symbol: data.length < 3 ? "circle" : "none", lineStyle };
      return source.name === group[0] ? [line] : [];
    }
    const points = drawable(data);
    const symbol = ["circle", "triangle", "rect", "diamond"][(index + Math.floor(index / DISTINCT.length)) % 4];
    const dots = { ...base, type: "scatter", data: points, symbol, symbolSize: source.size ?? (spec.categories ? 10 : points.length > 150 ? 4 : 6) };
    return source.error.length ? [dots, errorBars(base, points, spec.bounds ?? [])] : [dots];
  });
}

/** The common range is that of the panels to be compared with this one, if there are any. */
function xy(spec, width, view, common) {
  const names = namesOf(spec);
  const logY = spec.logY || view === "log";
  const own = extent([spec], view);
  const range = { x: spec.sharedX ? common.x : own.x, y: [...(common ?? own).y] };
  // On an axis that does not reach zero, a small drop in biomass looks like a collapse.
  if (spec.fromZero || view === "linear") range.y[0] = Math.min(0, range.y[0]);
  const groups = coinciding(spec, view, range.y);
  const series = curves(spec, view, groups);
  // ECharts does not see the edges of a band when it chooses a range.
  const banded = spec.series.some((source) => source.high);
  const [left, right] = own.x;
  const xAxis = axis(spec.x, spec.logX, 28);
  const yAxis = axis(view === "deviation" ? "Deviation from the mean, %" : spec.y, logY, 54);
  if (left <= right) {
    if (spec.logX) fitDecades(xAxis, range.x);
    else if (spec.sharedX) fitRange(xAxis, range.x);
    if (logY) fitDecades(yAxis, range.y);
    else if ((common || banded) && spec.bounds?.length !== 2) fitRange(yAxis, range.y);
    if (spec.diagonal) series.push(reference([[left, left], [right, right]]));
    (spec.guides ?? []).forEach((y) => series.push(reference([[left, y], [right, y]])));
    if (spec.zeroX) series.push(reference((own.y[0] || own.y[1] ? own.y : [-1, 1]).map((y) => [0, y])));
    if (spec.tightX && right > left) Object.assign(xAxis, { min: left, max: right });
  }
  // An error bar at the very end of the axis would hide under the frame.
  if (!spec.logX && !spec.categories && right > left && spec.series.some((source) => source.error.length)) padEnds(xAxis, range.x);
  if (spec.logX) thinDecades(xAxis, range.x, width);
  // Eigenvalues that are all real would otherwise sit on the lower frame.
  if (spec.zeroX && own.y[0] === 0 && own.y[1] === 0) Object.assign(yAxis, { min: -1, max: 1 });
  if (spec.wholeX) xAxis.minInterval = 1;
  const slant = spec.categories ? labelCategories(xAxis, spec.categories, width) : 0;
  if (spec.fromZero && !common && !banded) yAxis.min = 0;
  if (spec.bounds?.length === 2) Object.assign(yAxis, { min: spec.bounds[0], max: spec.bounds[1] });
  const rows = view === "rows";
  if (rows) {
    const formatter = (value) => shorten(names[value] ?? "", 14);
    Object.assign(yAxis, { name: `${spec.y}, each within its own range`, nameGap: 96, min: -1, max: names.length, interval: 1, axisLabel: { formatter } });
  }
  const entries = groups.map(groupLabel);
  const legend = (names.length > 1 || spec.named) && !rows ? 8 + 19 * legendRows(entries, width) : 0;
  const grid = { left: rows ? 114 : 72, right: 22, bottom: 50 + legend + slant };
  const marks = eventMarks(spec.events ?? [], own.x, grid.left, width - grid.right);
  grid.top = 38 + marks.room;
  const height = Math.max(rows ? 110 + 24 * names.length : 0, width > 800 ? 300 : width > 450 ? 330 : 270) + legend + slant + marks.room;
  const merged = groups.filter((group) => group.length > 1).map((group) => group.join(" ≈ "));
  const inLegend = legend > 0 && merged.every((label) => entries.includes(label));
  return {
    height, series, xAxis, yAxis, grid, graphic: marks.draw(grid.top, height - grid.bottom),
    note: merged.length ? `Lines that coincide at this scale are drawn as one${inLegend ? "" : `: ${merged.join("; ")}`}.` : "",
    legend: { show: legend > 0, bottom: 0, data: entries, itemGap: 7, itemHeight: 10, textStyle: { fontSize: 11 }, formatter: (name) => shorten(name, LONGEST_ENTRY) },
    tooltip: tooltip((item) => `${item.seriesName}\n${spec.categories?.[item.value[0]] ?? number(item.value[0])},  ${number(item.value[1])}`),
  };
}

