// The chromatogram, drawn in the browser so that zooming needs no new prediction.
const LEFT = 8, RIGHT = 46, TOP = 120, BASE = 290, LANE = 7, LANES = 6, HEIGHT = 378, LABEL_PITCH = 14; // px
const Z95 = 1.96, WIDTH_IN_SIGMA = Math.sqrt(8 * Math.LN2), LONGEST_NAME = 19, NARROWEST = 0.01; // min
let zoom = null; // the times that the user chose, which stay while the method changes

function shape(tag, attributes, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  element.append(...children);
  return element;
}

function ticks(low, high, count) {
  const rough = (high - low) / count, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(n => n * power >= rough), first = Math.ceil(low / step);
  return Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => +((first + i) * step).toPrecision(12));
}

// Places in the same order that are a pitch apart, or none if they cannot all fit.
function spread(places, end) {
  if (places.length * LABEL_PITCH > end - LEFT) return [];
  const moved = [...places];
  for (let i = 1; i < moved.length; i++) moved[i] = Math.max(moved[i], moved[i - 1] + LABEL_PITCH);
  for (let i = moved.length - 1; i >= 0; i--) moved[i] = Math.min(moved[i], (moved[i + 1] ?? end + LABEL_PITCH) - LABEL_PITCH);
  return moved;
}

function draw(svg, { peaks, oven }, [from, to]) {
  const end = svg.clientWidth - RIGHT, x = time => LEFT + (end - LEFT) * (time - from) / (to - from);
  const within = time => Math.min(Math.max(time, from), to), line = points => `M${points.join("L")}`;
  const seen = peaks.filter(peak => peak.time === within(peak.time));

  const signal = time => peaks.reduce((sum, peak) => sum + Math.exp(-(((time - peak.time) / peak.sigma) ** 2) / 2) / peak.sigma, 0);
  const around = peaks.flatMap(peak => Array.from({ length: 41 }, (_, i) => within(peak.time + peak.sigma * (i - 20) / 4)));
  const tallest = Math.max(...peaks.map(peak => signal(peak.time))), y = time => BASE - (BASE - TOP - 14) * signal(time) / tallest || BASE;
  const trace = [...new Set([from, ...around, to])].sort((a, b) => a - b).map(time => [x(time), y(time)]);

  const degrees = oven.map(([, celsius]) => celsius), coldest = Math.min(0, ...degrees), hottest = 1.05 * Math.max(10, ...degrees);
  const heat = celsius => BASE - (BASE - TOP) * (celsius - coldest) / (hottest - coldest);
  const programme = [...oven, [Math.max(to, oven.at(-1)[0]), degrees.at(-1)]].map(([time, celsius]) => [x(time), heat(celsius)]);

  const labels = spread(seen.map(peak => x(peak.time)), end), axis = BASE + LANE * (LANES + 1);
  svg.setAttribute("height", HEIGHT);
  svg.replaceChildren(
    shape("svg", { x: LEFT, width: end - LEFT, height: HEIGHT, viewBox: `${LEFT} 0 ${end - LEFT} ${HEIGHT}` },
      shape("path", { class: "oven", d: line(programme) }), shape("path", { class: "trace", d: line(trace) })),
    ...ticks(coldest, hottest, 5).map(celsius => shape("text", { class: "oven", x: end + 5, y: heat(celsius) + 4 }, `${celsius} °C`)),
    shape("path", { class: "axis", d: `M${LEFT},${axis}H${end}` }),
    ...ticks(from, to, end / 70).map(time => shape("g", { class: "axis" },
      shape("path", { d: `M${x(time)},${axis}v4` }), shape("text", { x: x(time), y: axis + 17 }, time))),
    shape("text", { class: "axis", x: end / 2, y: HEIGHT - 4 }, "Time, min"),
    ...seen.map((peak, i) => {
      const lane = BASE + LANE * (1 + i % LANES), reach = Z95 * peak.retention_time_sd;
      const name = peak.name.length > LONGEST_NAME ? `${peak.name.slice(0, LONGEST_NAME - 1)}…` : peak.name;
      return shape("g", { class: peak.in_domain ? "peak" : "peak flagged" },
        shape("title", {}, `${peak.name}, ${peak.time.toFixed(2)} min`),
        shape("path", { class: "bar", d: `M${x(within(peak.time - reach))},${lane}H${x(within(peak.time + reach))}` }),
        shape("circle", { cx: x(peak.time), cy: lane, r: 2.5 }),
        ...labels.length ? [
          shape("path", { d: `M${x(peak.time)},${y(peak.time) - 3}V${TOP + 8}L${labels[i]},${TOP}` }),
          shape("text", { transform: `translate(${labels[i] + 4}, ${TOP - 3}) rotate(-90)` }, name),
        ] : []);
    }),
    labels.length < seen.length ? shape("text", { class: "axis", x: end / 2, y: TOP - 20 }, "Zoom in to see the names") : "",
  );
}

export function drawChromatogram(figure) {
  const run = JSON.parse(figure.dataset.chromatogram), svg = figure.querySelector("svg");
  for (const peak of run.peaks) Object.assign(peak, { time: peak.retention_time, sigma: peak.width / WIDTH_IN_SIGMA });
  const last = 1.05 * Math.max(1, ...run.peaks.map(peak => peak.time + Z95 * peak.retention_time_sd));
  const range = () => zoom ?? [0, last], redraw = () => svg.clientWidth && draw(svg, run, range());
  const zoomTo = (from, to) => {
    if (to - from > NARROWEST) zoom = from <= 0 && to >= last ? null : [Math.max(from, 0), to];
    redraw();
  };
  if (!run.peaks.some(peak => peak.time > range()[0] && peak.time < range()[1])) zoom = null;
  new ResizeObserver(redraw).observe(figure);

  const across = event => event.clientX - svg.getBoundingClientRect().left;
  const timeAt = place => range()[0] + (range()[1] - range()[0]) * (place - LEFT) / (svg.clientWidth - LEFT - RIGHT);
  svg.onpointerdown = down => {
    const band = svg.appendChild(shape("rect", { class: "band", height: HEIGHT }));
    const ends = event => [across(down), across(event)].sort((a, b) => a - b);
    svg.setPointerCapture(down.pointerId);
    svg.onpointermove = event => {
      const [left, right] = ends(event);
      band.setAttribute("x", left);
      band.setAttribute("width", right - left);
    };
    svg.onpointerup = svg.onpointercancel = event => {
      const [left, right] = ends(event);
      svg.onpointermove = svg.onpointerup = svg.onpointercancel = null;
      if (event.type === "pointerup" && right - left > LABEL_PITCH / 2) zoomTo(timeAt(left), timeAt(right));
      band.remove();
    };
  };
  for (const button of figure.querySelectorAll("[data-zoom]")) {
    button.onclick = () => {
      const [from, to] = range(), reach = (to - from) / 2 * Number(button.dataset.zoom);
      zoomTo((from + to) / 2 - reach, (from + to) / 2 + reach);
    };
  }
}
