// Draws the maps that HeatMap.java describes. It is loaded before report.js, whose helpers it calls only when a map is drawn.
"use strict";

function heatMap(spec, width) {
  // Viridis, which keeps its order in grey print and for colour-blind readers.
  const SEQUENTIAL = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
  const SIGNED = [[160, 60, 0], [241, 163, 64], [250, 245, 235], [103, 169, 207], [5, 74, 145]];
  // An outcome has the same colour on every page.
  const OUTCOMES = {
    agrees: "#0072b2", disagrees: "#d55e00", inconclusive: "#e69f00", stable: "#0072b2", unstable: "#e69f00", cycle: "#56b4e9",
    chaos: "#d55e00", neutral: "#009e73", infeasible: "#cc79a7", forced: "#f0e442", empty: "#000000",
  };
  const [UNDEFINED, FAILED, OTHER] = ["#d9d9d9", "#ffffff", "#777777"];
  // Beyond this many cells the map is one image, since thousands of rectangles in each map would stall the page.
  const MOST_RECTANGLES = 900;

  const [columns, rows] = [spec.columns.length, spec.rows.length];
  const [low, high] = spec.range ?? [0, 1];
  const ramp = low < 0 && high > 0 ? SIGNED : SEQUENTIAL;
  const shade = (share) => {
    const place = Math.max(0, Math.min(1, share)) * (ramp.length - 1);
    const below = Math.min(ramp.length - 2, Math.floor(place));
    return ramp[below].map((part, k) => Math.round(part + (place - below) * (ramp[below + 1][k] - part)));
  };
  const shareOf = (value) => (spec.log ? Math.log(value / low) / Math.log(high / low) : (value - low) / (high - low));
  const fill = (k) => {
    if (spec.values[k] === null) return spec.failed[k] > 0 ? FAILED : UNDEFINED;
    return spec.classes ? (OUTCOMES[spec.classes[spec.values[k]]] ?? OTHER) : `rgb(${shade(shareOf(spec.values[k]))})`;
  };
  const isDark = (k) => spec.values[k] !== null && !spec.classes && shade(shareOf(spec.values[k]))[1] < 150;
  const told = (k) => {
    if (spec.values[k] === null) return spec.failed[k] > 0 ? "failed" : "undefined";
    return (spec.classes?.[spec.values[k]] ?? number(spec.values[k])) + (spec.failed[k] > 0 ? ", some seeds failed" : "");
  };

  const longest = (labels) => labels.reduce((most, label) => Math.max(most, label.length), 0);
  const left = 34 + 6.3 * longest(spec.rows);
  const [top, across, down] = [38, width - left - 82, Math.max(120, Math.min(260, 40 * rows))];
  const [cellWidth, cellHeight] = [across / columns, down / rows];
  const slanted = 6.3 * longest(spec.columns) + 4 > cellWidth;
  const slant = slanted ? 4.5 * longest(spec.columns) : 0;
  const text = (x, y, words, style = {}) => ({ type: "text", silent: true, x, y, style: { text: words, fontSize: 11, fill: "#222", verticalAlign: "middle", ...style } });
  const box = (x, y, wide, high, style) => ({ type: "rect", silent: true, shape: { x, y, width: wide, height: high }, style });
  const cross = (x, y, size, stroke) => [1, -1].map((turn) => (
    { type: "line", silent: true, z: 5, shape: { x1: x - size, y1: y - turn * size, x2: x + size, y2: y + turn * size }, style: { stroke, lineWidth: 1.3 } }));
  const corner = (k) => [left + (k % columns) * cellWidth, top + down - (Math.floor(k / columns) + 1) * cellHeight];

  const graphic = [];
  const small = spec.values.length <= MOST_RECTANGLES;
  if (!small) {
    const scale = Math.ceil(900 / Math.max(columns, rows));
    const canvas = Object.assign(document.createElement("canvas"), { width: columns * scale, height: rows * scale });
    const context = canvas.getContext("2d");
    spec.values.forEach((_, k) => {
      context.fillStyle = fill(k);
      context.fillRect((k % columns) * scale, (rows - 1 - Math.floor(k / columns)) * scale, scale, scale);
    });
    graphic.push({ type: "image", x: left, y: top, silent: true, style: { image: canvas.toDataURL(), width: across, height: down } });
  }
  spec.failed.forEach((share, k) => {
    if (!(share > 0) || (!small && spec.values[k] === null)) return;
    const [x, y] = corner(k);
    graphic.push(...cross(x + cellWidth / 2, y + cellHeight / 2, Math.min(5, cellWidth / 3, cellHeight / 3), isDark(k) ? "#fff" : "#222"));
  });

  if (!spec.classes) {
    const x = left + across + 8;
    const colorStops = ramp.map((rgb, k) => ({ offset: k / (ramp.length - 1), color: `rgb(${rgb})` }));
    graphic.push(box(x, top, 10, down, { fill: { type: "linear", x: 0, y: 1, x2: 0, y2: 0, colorStops } }));
    [low, spec.log ? Math.sqrt(low * high) : (low + high) / 2, high].forEach((value, k) => (
      graphic.push(text(x + 13, top + down * (1 - k / 2), number(value, spec.log ? 2 : 6)))));
    graphic.push({ ...text(width - 7, top + down / 2, shorten(spec.quantity, 30) + (spec.log ? " (log)" : ""), { align: "center", fontSize: 10 }), rotation: Math.PI / 2 });
  }
  const key = [
    ...(spec.classes ?? []).map((name) => [name, OUTCOMES[name] ?? OTHER]),
    ...(spec.values.some((value, k) => value === null && !(spec.failed[k] > 0)) ? [["undefined", UNDEFINED]] : []),
    ...(spec.failed.some((share) => share > 0) ? [["failed", FAILED]] : []),
  ];
  let [x, y] = [left, top + down + 58 + slant];
  for (const [name, colour] of key) {
    const size = 30 + 6.3 * name.length;
    if (x + size > width) [x, y] = [left, y + 18];
    graphic.push(box(x, y - 6, 12, 12, { fill: colour, stroke: "#999", lineWidth: 0.5 }), text(x + 16, y, name));
    if (colour === FAILED && small) graphic.push(...cross(x + 6, y, 4, "#222"));
    x += size;
  }

  const common = { type: "category", nameLocation: "middle", nameTextStyle: { color: "#222" }, axisTick: { alignWithLabel: true } };
  const every = (room) => Math.ceil(16 / room) - 1;
  const numbered = !spec.classes && cellWidth >= 48 && cellHeight >= 16;
  const cells = spec.values.map((_, k) => ({
    value: [k % columns, Math.floor(k / columns), k], visualMap: false, itemStyle: { color: fill(k) }, label: { color: isDark(k) ? "#fff" : "#222" },
  }));
  const written = (k) => (spec.values[k] === null || spec.failed[k] > 0 ? "" : number(spec.values[k], 3));
  return {
    height: y + 14, graphic, grid: { left, top, width: across, height: down },
    xAxis: { ...common, name: spec.x, nameGap: 28 + slant, data: spec.columns, axisLabel: { fontSize: 11, rotate: slanted ? 50 : 0, interval: every(cellWidth) } },
    yAxis: { ...common, name: spec.y, nameGap: left - 18, data: spec.rows, axisLabel: { fontSize: 11, interval: every(cellHeight) } },
    // ECharts draws no heat map without a visual map, though each cell has its own colour here.
    visualMap: { show: false, min: 0, max: 1 },
    series: [{
      type: "heatmap", progressive: 0, data: small ? cells : [], itemStyle: { borderColor: "#fff", borderWidth: cellWidth > 12 ? 1 : 0 },
      label: { show: numbered, fontSize: 10, formatter: (item) => written(item.value[2]) },
    }],
    tooltip: tooltip((item) => `${spec.x} = ${spec.columns[item.value[0]]}\n${spec.y} = ${spec.rows[item.value[1]]}\n${told(item.value[2])}`),
  };
}
