// A map of the patches, coloured by a value.

// These are stops of viridis, whose lightness rises evenly, so that a map survives printing in grey.
const SEQUENTIAL = [[68, 1, 84], [59, 82, 139], [33, 145, 140], [94, 201, 98], [253, 231, 37]];
const EMPTY_PATCH = "#d9d9d9";
/** More patches than this are one image, since so many shapes would stall the page and any editor. */
const MOST_SHAPES = 400;
const NAMED_PATCHES = 12;
/** An image has this many pixels to each of the page's, to stay sharp in print. */
const OVERSAMPLING = 3;

function sequential(share) {
  const place = share * (SEQUENTIAL.length - 1);
  const low = Math.min(SEQUENTIAL.length - 2, Math.floor(place));
  return `rgb(${SEQUENTIAL[low].map((part, k) => Math.round(part + (place - low) * (SEQUENTIAL[low + 1][k] - part)))})`;
}

function patchImage(places, colours, size, cells, width, height) {
  const canvas = Object.assign(document.createElement("canvas"), { width: OVERSAMPLING * width, height: OVERSAMPLING * height });
  const context = canvas.getContext("2d");
  places.forEach(([x, y], k) => {
    context.fillStyle = colours[k];
    context.beginPath();
    // Cells end on whole pixels, or seams would show between them.
    const [left, top, right, bottom] = [x - size / 2, y - size / 2, x + size / 2, y + size / 2].map((edge) => Math.round(OVERSAMPLING * edge));
    if (cells) context.rect(left, top, right - left, bottom - top);
    else context.arc(OVERSAMPLING * x, OVERSAMPLING * y, (OVERSAMPLING * size) / 2, 0, 2 * Math.PI);
    context.fill();
  });
  return canvas.toDataURL();
}

function patchMap(spec, width) {
  const n = spec.values.length;
  const [xs, ys] = [span(spec.nodeX), span(spec.nodeY)];
  const margin = spec.cells ? 0.5 : 0.12 * (Math.max(xs[1] - xs[0], ys[1] - ys[0]) || 1);
  const [across, up] = [xs, ys].map(([low, high]) => high - low + 2 * margin);
  const unit = Math.min((width - 130) / across, 360 / up);
  const grid = { left: 16, top: 44, width: unit * across, height: unit * up };
  const size = spec.cells ? unit : Math.max(3, Math.min(26, 170 / Math.sqrt(n)));
  const [least, high] = span(spec.values);
  const low = Math.min(0, least);
  const colours = spec.values.map((value) => (value === 0 && spec.living ? EMPTY_PATCH : sequential((value - low) / (high - low))));
  const places = spec.values.map((_, k) => [unit * (spec.nodeX[k] - xs[0] + margin), unit * (ys[1] - spec.nodeY[k] + margin)]);
  const image = () => ({ image: patchImage(places, colours, size, spec.cells, grid.width, grid.height), width: grid.width, height: grid.height });
  const shapes = n > MOST_SHAPES ? [] : spec.values.map((value, k) => ({
    value: [spec.nodeX[k], spec.nodeY[k], value], visualMap: false, itemStyle: { color: colours[k], opacity: 1 },
  }));
  const label = {
    show: n <= NAMED_PATCHES, position: spec.cells ? "inside" : "top", fontSize: 11, color: "#222", backgroundColor: "#ffffffc0", padding: 2,
    formatter: (item) => shorten(spec.labels[item.dataIndex], 16),
  };
  return {
    height: grid.top + Math.max(grid.height, 190) + 12, grid,
    xAxis: { show: false, min: xs[0] - margin, max: xs[1] + margin }, yAxis: { show: false, min: ys[0] - margin, max: ys[1] + margin },
    series: [{ type: "scatter", data: shapes, symbol: spec.cells ? "rect" : "circle", symbolSize: size, label, labelLayout: { hideOverlap: true } }],
    graphic: n > MOST_SHAPES ? [{ type: "image", x: grid.left, y: grid.top, silent: true, style: image() }] : [],
    visualMap: {
      min: low, max: high, left: grid.left + grid.width + 10, top: grid.top - 6, itemWidth: 12, itemHeight: 140, hoverLink: false,
      text: [number(high, 3), number(low, 3)], inRange: { color: SEQUENTIAL.map((rgb) => `rgb(${rgb})`) },
    },
    tooltip: tooltip((item) => `${spec.labels[item.dataIndex]}\n${number(item.value[2])}`),
  };
}

