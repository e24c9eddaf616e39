// Draws the plots that Chart.java describes. Names come from users, so they only ever reach SVG text, never HTML.

// Okabe and Ito's colours, with grey in place of a yellow that is too pale on white.
const DISTINCT = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#000000", "#888888"];
const DASHES = ["solid", "dashed", "dotted", [8, 3, 2, 3]];
const DIVERGING = [[5, 74, 145], [103, 169, 207], [250, 250, 250], [241, 163, 64], [160, 60, 0]];
const LABELLED_CELLS = 24;
const LABELLED_NODES = 40;
/** A longer entry of a legend would not fit in a narrow panel. */
const LONGEST_ENTRY = 40;

function number(value, digits = 4) {
  const rounded = Number(value.toPrecision(digits));
  const size = Math.abs(rounded);
  return (size !== 0 && (size < 1e-3 || size >= 1e6) ? rounded.toExponential() : String(rounded)).replace("e+", "e");
}

const shorten = (text, most) => (text.length > most ? text.slice(0, most - 1) + "…" : text);
const tooltip = (formatter) => ({ renderMode: "richText", confine: true, formatter });
const span = (values) => values.reduce(([low, high], v) => [Math.min(low, v), Math.max(high, v)], [Infinity, -Infinity]);

/** Rows of the legend, estimated from the lengths of its names. */
function legendRows(names, width) {
  let rows = 1;
  let used = 0;
  for (const name of names) {
    const size = 42 + 6.3 * shorten(name, LONGEST_ENTRY).length;
    if (used + size > width - 20) [rows, used] = [rows + 1, 0];
    used += size;
  }
  return rows;
}

/** Names every category, on a slant if they would otherwise collide, and returns the height that this adds. */
function labelCategories(xAxis, categories, width) {
  const longest = span(categories.map((name) => name.length))[1];
  const room = (width - 94) / categories.length;
  const crowded = 6.3 * longest > room;
  const slant = crowded ? 5 * Math.min(longest, 20) : 0;
  const axisLabel = { interval: room < 11 ? "auto" : 0, rotate: crowded ? 50 : 0, formatter: (name) => (crowded ? shorten(name, 20) : name) };
  Object.assign(xAxis, { type: "category", data: categories, nameGap: 28 + slant, axisLabel, axisTick: { alignWithLabel: true } });
  return slant;
}

function errorBars(base, points, [floor = -Infinity, ceiling = Infinity]) {
  return {
    ...base, type: "custom", silent: true, z: 1, encode: { x: 0, y: [1, 2] },
    data: points.filter((point) => point[2] > 0).map(([x, y, error]) => [x, Math.max(floor, y - error), Math.min(ceiling, y + error)]),
    renderItem(_, api) {
      const [x, y1] = api.coord([api.value(0), api.value(1)]);
      const [, y2] = api.coord([api.value(0), api.value(2)]);
      return { type: "line", shape: { x1: x, y1, x2: x, y2 }, style: { stroke: base.color, opacity: 0.5, lineWidth: 1.2 } };
    },
  };
}

const reference = (data) => ({ type: "line", data, silent: true, symbol: "none", z: 0, lineStyle: { color: "#666", type: "dashed", width: 1 } });

const LINES = {
  stable: { name: "stable", color: "#000000", type: "solid", width: 2.2 },
  unstable: { name: "unstable", color: "#777777", type: [6, 4], width: 1.5 },
  neutral: { name: "neutral", color: DISTINCT[2], type: "dotted", width: 2 },
};
const BANDS = {
  cycle: { name: "cycle", color: DISTINCT[0], opacity: 0.18 },
  chaos: { name: "chaos", color: DISTINCT[5], opacity: 0.45 },
};
const DOTS = {
  reached: { name: "equilibrium reached", color: "#000000", symbol: "circle" },
  stable: { ...LINES.stable, symbol: "circle" },
  unstable: { ...LINES.unstable, symbol: "emptyCircle" },
  neutral: { ...LINES.neutral, symbol: "diamond" },
};
const CROSS = "path://M0,1L1,0L5,4L9,0L10,1L6,5L10,9L9,10L5,6L1,10L0,9L4,5Z";

/** The range of a run of neighbouring points of one kind. A point alone is a bar, since nothing is known beside it. */
function band(run, { name, color, opacity }) {
  return {
    name, color, type: "custom", silent: true, z: 1, data: [[run[0].x, run[0].low]],
    renderItem(_, api) {
      const [lows, highs] = ["low", "high"].map((edge) => run.map((point) => api.coord([point.x, point[edge]])));
      const shift = ([x, y], by) => [x + by, y];
      const points = run.length > 1 ? [...lows, ...highs.reverse()] : [shift(lows[0], -3), shift(lows[0], 3), shift(highs[0], 3), shift(highs[0], -3)];
      return { type: "polygon", shape: { points }, style: { fill: color, opacity } };
    },
  };
}

/** The changes: a line where one is refined and a bar over its bracket where not. Labels that would collide go on rows of their own. */
function changeMarks(marks, pixel, width, top) {
  const ends = [];
  const placed = marks.map((mark) => {
    const text = marks.length > 10 ? String(mark.number) : `(${mark.number}) ${mark.kind}`;
    const half = 3.2 * text.length + 3;
    const x = mark.x === null ? (pixel(mark.from) + pixel(mark.to)) / 2 : pixel(mark.x);
    const centre = Math.min(width - half, x);
    const free = ends.findIndex((end) => end < centre - half);
    const row = free < 0 ? ends.length : free;
    ends[row] = centre + half;
    return { mark, text, x, centre, row };
  });
  const gridTop = top + 14 * ends.length + (marks.length ? 8 : 0);
  const draw = (bottom) => placed.flatMap(({ mark, text, x, centre, row }) => {
    const y = gridTop - 9 - 14 * row;
    const label = { type: "text", silent: true, z: 5, x: centre, y, style: { text, fill: "#222", fontSize: 11, align: "center", verticalAlign: "bottom" } };
    const line = (x1, y1, x2, y2, style) => ({ type: "line", silent: true, z: 2, shape: { x1, y1, x2, y2 }, style });
    return mark.x === null
      ? [label, line(pixel(mark.from) + 1, gridTop - 4, Math.max(pixel(mark.from) + 3, pixel(mark.to) - 1), gridTop - 4, { stroke: "#a0468c", lineWidth: 4 })]
      : [label, line(x, y, x, bottom, { stroke: "#a0468c", lineWidth: 1 })];
  });
  return { gridTop, draw };
}

function bifurcation(spec, width) {
  const { outcomes, stretches } = spec;
  const symbolSize = outcomes.length > 150 ? 2.5 : 5;
  const of = (style) => outcomes.filter((point) => point.style === style);
  const dots = ({ name, color, symbol }, data, size = symbolSize) => (data.length ? [{ name, color, symbol, data, type: "scatter", symbolSize: size, z: 4 }] : []);
  const edges = (points) => points.flatMap(({ x, low, high }) => [[x, low], [x, high]]);
  const runs = [];
  outcomes.forEach((point, k) => (k && outcomes[k - 1].style === point.style ? runs[runs.length - 1].push(point) : runs.push([point])));
  const undecided = of("undecided").flatMap((point) => (point.low === null ? [[point.x, point.y ?? 0]] : edges([point])));
  const series = [
    ...stretches.map(({ style, x, y }) => {
      const { name, color, ...lineStyle } = LINES[style];
      return { name, color, lineStyle, type: "line", symbol: "none", z: style === "stable" ? 3 : 2, data: x.map((value, k) => [value, y[k]]) };
    }),
    ...Object.entries(DOTS).flatMap(([style, look]) => dots(look, of(style).map(({ x, y }) => [x, y]))),
    ...Object.entries(BANDS).flatMap(([style, look]) => dots({ ...look, symbol: style === "cycle" ? "circle" : "rect" }, edges(of(style)))),
    ...runs.filter((run) => BANDS[run[0].style]).map((run) => band(run, BANDS[run[0].style])),
    ...dots({ name: "undecided", color: "#444444", symbol: CROSS }, undecided, 9),
  ];
  const [from, to] = span(outcomes.map((point) => point.x));
  const scale = spec.logX ? Math.log : (value) => value;
  const [left, right] = [72, 22];
  const pixel = (value) => left + ((width - left - right) * (scale(value) - scale(from))) / (scale(to) - scale(from));
  const marks = changeMarks(spec.marks, pixel, width, 30);
  const names = [...new Set(series.map((one) => one.name))];
  const legendEntry = (name) => {
    if (BANDS[name]) return { name, icon: "rect", itemStyle: { opacity: BANDS[name].opacity + 0.15 } };
    return LINES[name] && stretches.length ? { name, itemStyle: { opacity: 0 } } : { name };
  };
  const bottom = 58 + 19 * legendRows(names, width);
  const height = marks.gridTop + 250 + bottom;
  const yAxis = axis(spec.y, false, 54);
  // A branch that grows without bound would flatten everything else.
  const values = outcomes.flatMap(({ y, low, high }) => [y, low, high]).filter((value) => value !== null);
  const [least, most] = span(series.flatMap((one) => one.data.map((point) => point[1])));
  const usual = span([...values, ...stretches.flatMap(({ x, y }) => y.filter((_, k) => outcomes.some((point) => point.x === x[k])))])[1];
  if (least >= 0) yAxis.min = 0;
  if (usual > 0 && most > 5 * usual) yAxis.max = Number((2 * usual).toPrecision(1));
  return {
    height, series, yAxis, xAxis: { ...axis(spec.x, spec.logX, 28), min: from, max: to },
    grid: { left, right, top: marks.gridTop, bottom }, graphic: marks.draw(height - bottom),
    legend: { bottom: 0, data: names.map(legendEntry), itemGap: 16, itemWidth: 20, itemHeight: 9, textStyle: { fontSize: 11 } },
    tooltip: tooltip((item) => `${item.seriesName}\n${number(item.value[0])},  ${number(item.value[1])}`),
  };
}

function colour(share) {
  if (share === null) return [170, 170, 170];
  const place = (Math.max(-1, Math.min(1, share)) + 1) * 2;
  const low = Math.min(3, Math.floor(place));
  return DIVERGING[low].map((part, k) => Math.round(part + (place - low) * (DIVERGING[low + 1][k] - part)));
}

/** A large matrix as one image, since tens of thousands of rectangles would stall the page and any editor. */
function raster(shares, n) {
  const scale = Math.ceil(900 / n);
  const canvas = Object.assign(document.createElement("canvas"), { width: n * scale, height: n * scale });
  const context = canvas.getContext("2d");
  shares.forEach((share, k) => {
    context.fillStyle = `rgb(${colour(share)})`;
    context.fillRect((k % n) * scale, Math.floor(k / n) * scale, scale, scale);
  });
  return canvas.toDataURL();
}

function matrix(spec, width) {
  const n = spec.labels.length;
  const labelled = n <= LABELLED_CELLS;
  const labels = spec.labels.map((label, i) => `${shorten(label, 22)} (${i + 1})`);
  const left = (spec.y ? 26 : 6) + (labelled ? 6 * span(labels.map((label) => label.length))[1] + 8 : 34);
  const side = Math.max(80, Math.min(width - left - 70, labelled ? 52 * n : 480, 480));
  const common = { type: "category", nameLocation: "middle", nameTextStyle: { color: "#222" }, axisTick: { show: !labelled, alignWithLabel: true } };
  const axisLabel = { fontSize: 11, interval: labelled ? 0 : (i) => (i + 1) % (n > 150 ? 50 : n > 60 ? 15 : 5) === 0 };
  const numbers = spec.labels.map((_, i) => String(i + 1));
  const cells = {
    type: "heatmap", progressive: 0,
    data: spec.shares.map((share, k) => ({
      value: [k % n, Math.floor(k / n), (share ?? 0) * spec.limit], share, visualMap: false,
      itemStyle: { color: `rgb(${colour(share)})` }, label: { color: Math.abs(share) > 0.7 ? "#fff" : "#222" },
    })),
    label: { show: side / n >= 38, fontSize: 10, formatter: (item) => (item.data.share === null ? "" : number(item.value[2], 2)) },
  };
  return {
    height: side + 38 + (spec.x ? 50 : 30), grid: { left, top: 38, width: side, height: side },
    xAxis: { ...common, name: spec.x, nameGap: 28, data: numbers, axisLabel },
    yAxis: { ...common, name: spec.y, nameGap: left - 18, data: labelled ? labels : numbers, axisLabel, inverse: true },
    visualMap: {
      min: -spec.limit, max: spec.limit, left: left + side + 6, top: 34, itemWidth: 12, itemHeight: Math.min(160, side - 40), hoverLink: false,
      text: [number(spec.limit), number(-spec.limit)], inRange: { color: DIVERGING.map((rgb) => `rgb(${rgb})`) },
    },
    series: [labelled ? cells : { type: "heatmap", data: [] }],
    graphic: labelled ? [] : [{ type: "image", x: left, y: 38, silent: true, style: { image: raster(spec.shares, n), width: side, height: side } }],
    tooltip: tooltip((item) => `${spec.labels[item.value[1]]}\n${spec.labels[item.value[0]]}\n${item.data.share === null ? "undefined" : number(item.value[2], 3)}`),
  };
}

function network(spec, width) {
  const n = spec.labels.length;
  const reach = Math.max(...[spec.nodeX, spec.nodeY].map((values) => span(values)[1] - span(values)[0])) || 1;
  const around = (values) => {
    const middle = (span(values)[0] + span(values)[1]) / 2;
    return { min: middle - 0.6 * reach, max: middle + 0.6 * reach };
  };
  const hideEnds = { formatter: (value) => number(value), showMinLabel: false, showMaxLabel: false };
  const bounds = spec.square ? [around(spec.nodeX), around(spec.nodeY)] : [{ min: -0.03, max: 1.03 }, { min: 0.8, max: span(spec.nodeY)[1] + 0.3 }];
  return {
    height: 430, grid: spec.square ? { left: 64, top: 38, width: Math.min(340, width - 80), height: Math.min(340, width - 80) } : { left: 64, right: 30, top: 38, bottom: 24 },
    xAxis: { ...axis(spec.x, false, 28), ...bounds[0], axisLabel: hideEnds, show: Boolean(spec.x) },
    yAxis: { ...axis(spec.y, false, 42), ...bounds[1], axisLabel: hideEnds, show: Boolean(spec.y) },
    series: [{
      type: "graph", coordinateSystem: "cartesian2d", symbolSize: n > 100 ? 5 : 12, color: DISTINCT[0], emphasis: { focus: "adjacency" },
      data: spec.labels.map((_, i) => ({ value: [spec.nodeX[i], spec.nodeY[i]] })),
      links: spec.from.map((source, k) => ({ source, target: spec.to[k] })).filter((link) => link.source !== link.target),
      edgeSymbol: ["none", spec.arrows && n <= 100 ? "arrow" : "none"], edgeSymbolSize: 7, lineStyle: { color: "#777", opacity: n > 100 ? 0.15 : 0.6 },
      label: { show: n <= LABELLED_NODES, position: "top", fontSize: 11, color: "#222", backgroundColor: "#ffffffc0", formatter: (item) => shorten(spec.labels[item.dataIndex], 20) },
      labelLayout: { hideOverlap: true },
    }],
    tooltip: tooltip((item) => (item.dataType === "node" ? spec.labels[item.dataIndex] : "")),
  };
}

function save(holder, title) {
  const svg = new XMLSerializer().serializeToString(holder.querySelector("svg"));
  const href = URL.createObjectURL(new Blob([svg], { type: "image/svg+xml" }));
  Object.assign(document.createElement("a"), { href, download: (title.replace(/\W+/g, "-") || "plot") + ".svg" }).click();
}

/** Prepares a figure, and returns what draws it for a view of the biomass. */
function mount(figure, spec, width, commonRange) {
  const holder = figure.appendChild(document.createElement("div"));
  figure.appendChild(Object.assign(document.createElement("button"), { textContent: "SVG", title: "Save this plot as SVG", onclick: () => save(holder, spec.title) }));
  holder.setAttribute("role", "img");
  holder.setAttribute("aria-label", spec.title || spec.y);
  const caption = figure.appendChild(document.createElement("figcaption"));
  let chart;
  return (view) => {
    const shown = spec.biomass ? view : undefined;
    const { height, note = "", ...option } = { xy, bifurcation, matrix, network, patchMap, heatMap }[spec.kind](spec, width, shown, commonRange(shown));
    caption.textContent = note;
    chart ??= echarts.init(holder, null, { renderer: "svg", width, height });
    if (chart.getHeight() !== height) chart.resize({ width, height });
    const title = { text: shorten(spec.title, Math.floor((width - 50) / 7.5)), textStyle: { fontSize: 14, fontWeight: 600, color: "#222" } };
    chart.setOption({ ...option, title, animation: false, backgroundColor: "#fff" }, true);
    figure.dataset.drawn = "true";
  };
}

const specs = JSON.parse(document.getElementById("charts").textContent);
const figures = [...document.querySelectorAll("figure")];
const widths = figures.map((figure) => figure.clientWidth - 8);
const commonRanges = new Map();

/** The range of the panels that share a figure's axis: those in its block that ask for it, and have the same name on that axis. */
function commonRange(i, view) {
  if (!specs[i].sharedY) return undefined;
  const peer = (spec, k) => spec.sharedY && spec.y === specs[i].y && figures[k].parentElement === figures[i].parentElement;
  const key = `${specs.findIndex(peer)} ${view}`;
  if (!commonRanges.has(key)) commonRanges.set(key, extent(specs.filter(peer), view));
  return commonRanges.get(key);
}

const painters = figures.map((figure, i) => mount(figure, specs[i], widths[i], (view) => commonRange(i, view)));
const paths = specs.filter((spec) => spec.biomass).flatMap((spec) => spec.series);
// Small fluctuations look flat on one axis of biomass, and many of them on one axis of deviations are a blur.
const calm = paths.every((series) => series.base && series.y.some((y) => y !== series.y[0]));
const firstView = !calm ? "linear" : new Set(paths.map((series) => series.name)).size > 4 ? "rows" : "deviation";
painters.forEach((paint) => paint(firstView));

if (paths.length) {
  const choice = document.createElement("select");
  const quantity = specs.find((spec) => spec.biomass).y.toLowerCase();
  choice.append(new Option(quantity, "linear"), new Option(`${quantity}, logarithmic`, "log"), new Option("deviation from the mean", "deviation"));
  choice.append(new Option("a row for each species", "rows"));
  choice.value = firstView;
  choice.onchange = () => painters.filter((_, i) => specs[i].biomass).forEach((paint) => paint(choice.value));
  const label = document.createElement("label");
  label.append("Show ", choice);
  figures[specs.findIndex((spec) => spec.biomass)].parentElement.before(label);
}
