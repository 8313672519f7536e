// Only a page of rows is in the document at a time, which keeps thousands of them quick.
const PAGE = 100, NAME = 2, FIRST_VALUE = 3;
const PALETTE = ["#a6cfe3", "#b2de8a", "#ffed8c", "#c9b2d6", "#8cd4c7", "#fccce6", "#d9d9d9", "#decca6",
  "#9eadfa", "#cccc59", "#e69ee6", "#73cc8c", "#b2f7ff"], ORTHO = "#8c26a6";
const get = id => document.getElementById(id), all = selector => [...document.querySelectorAll(selector)];
const body = get("records").tBodies[0], headings = [...get("records").tHead.rows[0].cells];
const rows = [...body.rows].map(row => ({ row, state: row.className, reasons: row.dataset.reasons.split(" "), numbers: [] }));
const ranges = new Map(); // by column, the lowest and the highest value to keep; NaN is no limit
let kept = rows, start = 0, stop = PAGE, reason = null;

// Users' text goes in as text nodes, never as markup.
function make(tag, attributes, ...children) {
  const element = tag.startsWith("svg:")
    ? document.createElementNS("http://www.w3.org/2000/svg", tag.slice(4)) : document.createElement(tag);
  for (const name in attributes) element.setAttribute(name, attributes[name]);
  element.append(...children);
  return element;
}

const textOf = (r, column) => (r.row.cells[column].firstChild?.textContent ?? "").trim();
const nameOf = r => textOf(r, NAME) || r.row.querySelector("code").textContent;
const titleOf = column => (column ? headings[column].firstChild.textContent : "record number");

function reading(r, column) {
  const cell = r.row.cells[column], value = r.numbers[column];
  const interval = cell.querySelector("small")?.textContent.split(" to ").map(Number);
  const [low, high] = interval?.length === 2 ? interval : [value, value];
  return { value, low, high, isFlagged: cell.className === "flag" };
}

// The table

function filter() {
  const text = get("search").value.toLowerCase(), state = get("state").value;
  const words = r => (r.text ??= [...r.row.cells].map(cell => cell.textContent).join("\n").toLowerCase());
  const isWithin = (value, [low, high]) => !isNaN(value) && !(value < low) && !(value > high);
  kept = rows.filter(r => (!text || words(r).includes(text)) && (!state || state.includes(r.state))
    && (reason === null || r.reasons.includes(reason))
    && [...ranges].every(([column, range]) => isWithin(r.numbers[column], range)));
  for (const button of all("#overview button")) {
    button.ariaPressed = button.dataset.state === state || button.dataset.reason === reason;
  }
  show(0, PAGE);
  plot();
}

function setRange(column, range) {
  if (range.every(isNaN)) ranges.delete(column);
  else ranges.set(column, range);
  get("ranges").replaceChildren(...[...ranges].map(([column, [low, high]]) => {
    const limits = isNaN(low) ? `≤ ${high}` : isNaN(high) ? `≥ ${low}` : `${low} to ${high}`;
    const button = make("button", { title: "Remove this filter" }, `${titleOf(column)}: ${limits}`);
    button.onclick = () => { setRange(column, [NaN, NaN]); showRange(); };
    return button;
  }));
  filter();
}

function showRange() {
  [get("low").valueAsNumber, get("high").valueAsNumber] = ranges.get(+get("ranged").value) ?? [NaN, NaN];
}

function download() {
  // The byte order mark tells Excel that this is UTF-8.
  const lines = ["\ufeff", ...[headings[0].parentNode, ...kept.map(r => r.row)].map(row => row.dataset.csv)];
  const href = URL.createObjectURL(new Blob(lines, { type: "text/csv" }));
  make("a", { href, download: "l16chem.csv" }).click();
}

function show(from, to) {
  [start, stop] = [Math.max(from, 0), Math.min(to, kept.length)];
  body.replaceChildren(...kept.slice(start, stop).flatMap(r => (r.opened ? [r.row, r.opened] : [r.row])));
  const shown = start ? `, ${start + 1} to ${stop} shown` : stop < kept.length ? `, the first ${stop} shown` : "";
  get("count").textContent = `${kept.length} of ${rows.length} records${shown}`;
  get("earlier").hidden = !start;
  get("more").hidden = stop === kept.length;
}

function sortBy(heading) {
  const sign = heading.ariaSort === "ascending" ? -1 : 1, words = new Intl.Collator([], { numeric: true });
  for (const other of headings) other.ariaSort = null;
  heading.ariaSort = sign > 0 ? "ascending" : "descending";
  const column = heading.cellIndex, number = r => r.numbers[column] ?? NaN;
  for (const r of rows) r.key = column === NAME ? nameOf(r) : textOf(r, column);
  // In either direction numbers come first, then words, then empty cells.
  rows.sort((a, b) => !a.key - !b.key || isNaN(number(a)) - isNaN(number(b))
    || sign * (isNaN(number(a)) ? words.compare(a.key, b.key) : number(a) - number(b)));
  filter();
}

// The explanation

function toggle(r) {
  if (!r.row.dataset.groups) return;
  r.opened?.remove();
  r.opened = r.opened ? null : explanation(r);
  if (r.opened) r.row.after(r.opened);
  r.row.querySelector("button").ariaExpanded = Boolean(r.opened);
}

function explanation(r) {
  const line = (tag, ...cells) => make("tr", {}, ...cells.map(cell => make(tag, {}, ...[cell].flat())));
  const picture = make("svg:svg", { viewBox: "0 0 440 260" });
  const table = make("table", {}, line("th", "Group", "Count", "Sum"));
  let parts = 0;
  for (const [label, kind, count, sum, places] of JSON.parse(r.row.dataset.groups)) {
    const fill = kind === "part" ? PALETTE[parts++] : kind === "ortho" ? ORTHO : "none";
    for (const xy of places) {
      if (kind === "ortho") picture.prepend(make("svg:path", { d: `M${xy}`, stroke: fill, "stroke-width": 2, "stroke-dasharray": 4 }));
      else for (let i = 0; i < xy.length; i += 2) picture.append(make("svg:circle", { cx: xy[i], cy: xy[i + 1], r: 11, fill }));
    }
    const name = ["ortho", "interaction"].includes(kind) ? `${label} (${kind})` : label;
    table.append(line("td", [make("i", { style: `background: ${fill}` }), name], +count.toFixed(3), sum.toFixed(3)));
  }
  table.append(line("td", [make("i", {}), "log L16"], "", textOf(r, FIRST_VALUE)));
  const image = r.row.querySelector("img");
  if (image) picture.append(make("svg:image", { href: image.src, width: 440, height: 260 }));
  const notes = [...r.row.querySelectorAll("p[hidden]")].map(note => make("p", {}, note.textContent));
  const content = make("div", {}, image ? picture : "", table, make("aside", {}, ...notes));
  return make("tr", { class: "opened" }, make("td", { colspan: headings.length }, content));
}

function goTo(r) {
  const place = kept.indexOf(r);
  if (place < start || place >= stop) show(place - place % PAGE, place - place % PAGE + PAGE);
  for (const other of rows) other.row.classList.toggle("chosen", other === r);
  if (!r.opened) toggle(r);
  r.row.scrollIntoView();
}

// The plot

function axis(readings, from, to) {
  // A wild error bar is cut off rather than allowed to squeeze the points together.
  const least = key => readings.reduce((x, r) => Math.min(x, r[key]), Infinity);
  const most = key => readings.reduce((x, r) => Math.max(x, r[key]), -Infinity);
  const room = readings.length > 20 ? (most("value") - least("value")) / 5 || Infinity : Infinity;
  let low = Math.max(least("low"), least("value") - room), high = Math.min(most("high"), most("value") + room);
  const margin = (high - low) / 25 || Math.abs(high) / 10 || 1;
  [low, high] = [low - margin, high + margin];
  const rough = (high - low) / 8, power = 10 ** Math.floor(Math.log10(rough));
  const step = power * [1, 2, 5, 10].find(n => n * power >= rough), first = Math.ceil(low / step);
  const ticks = Array.from({ length: Math.floor(high / step) - first + 1 }, (_, i) => +((first + i) * step).toPrecision(12));
  const at = value => +(from + (to - from) * (Math.min(Math.max(value, low), high) - low) / (high - low)).toFixed(1);
  return { ticks, at };
}

function plot() {
  const [LEFT, RIGHT, TOP, BOTTOM] = [70, 610, 10, 268], [across, up] = [+get("x").value, +get("y").value];
  const points = kept.map(r => ({ r, x: reading(r, across), y: reading(r, up) }))
    .filter(p => isFinite(p.x.value) && isFinite(p.y.value));
  get("plot").replaceChildren();
  const absent = kept.length - points.length;
  get("pointed").textContent = !points.length ? "No record has both values."
    : `Bars are 95 % intervals, and orange is outside the domain.${absent ? ` Not plotted, for lack of a number: ${absent}.` : ""}`;
  if (!points.length) return;
  const x = axis(points.map(p => p.x), LEFT, RIGHT), y = axis(points.map(p => p.y), BOTTOM, TOP);
  const upright = titleOf(up).match(/.{1,40}(\s|$)|.{40}/g)?.slice(0, 2) ?? []; // the frame is low, so it may take two lines
  const grid = x.ticks.map(t => `M${x.at(t)},${TOP}V${BOTTOM}`).join("") + y.ticks.map(t => `M${LEFT},${y.at(t)}H${RIGHT}`).join("");
  get("plot").append(
    make("svg:path", { class: "grid", d: grid }),
    ...x.ticks.map(t => make("svg:text", { x: x.at(t), y: BOTTOM + 16 }, t)),
    ...y.ticks.map(t => make("svg:text", { x: LEFT - 6, y: y.at(t) + 4, class: "left" }, t)),
    make("svg:text", { x: (LEFT + RIGHT) / 2, y: BOTTOM + 35 }, titleOf(across)),
    ...upright.map((line, i) => make("svg:text", { transform: `translate(${11 + 14 * i}, ${(TOP + BOTTOM) / 2}) rotate(-90)` }, line)),
  );
  const isCrowded = points.length > 300, bars = [], dots = [];
  for (const kind of ["flagged", "inside"]) {
    const some = points.filter(p => (p.x.isFlagged || p.y.isFlagged) === (kind === "flagged"));
    const d = some.map(p => `M${x.at(p.x.low)},${y.at(p.y.value)}H${x.at(p.x.high)}M${x.at(p.x.value)},${y.at(p.y.low)}V${y.at(p.y.high)}`);
    bars.push(make("svg:g", { class: kind, opacity: isCrowded ? 0.18 : 0.55 }, make("svg:path", { d: d.join("") })));
    dots.push(make("svg:g", { class: kind, "fill-opacity": isCrowded ? 0.6 : 1 }));
    for (const p of some) {
      const dot = make("svg:circle", { cx: x.at(p.x.value), cy: y.at(p.y.value), r: isCrowded ? 1.8 : 4 });
      dot.onclick = () => goTo(p.r);
      dot.onmouseenter = () => { get("pointed").textContent = `${nameOf(p.r)}: ${p.y.value} against ${p.x.value}`; };
      dots.at(-1).append(dot);
    }
  }
  get("plot").append(...bars, ...dots);
}

// Any column that holds numbers can be plotted and limited to a range.
const textsIn = column => rows.map(r => textOf(r, column));
const tableVotes = commaVotes(all("th.own").flatMap(heading => textsIn(heading.cellIndex)));
for (const [column, heading] of headings.entries()) {
  if (column && !heading.matches(".value, .own")) continue;
  const { numbers, note } = readNumbers(textsIn(column), tableVotes);
  rows.forEach((r, place) => { r.numbers[column] = numbers[place]; });
  if (note) heading.append(make("small", {}, note));
  if (heading.className === "value" || numbers.some(isFinite)) {
    for (const id of ["x", "y", "ranged"]) get(id).append(new Option(titleOf(column), column));
  }
}
get("ranged").value = FIRST_VALUE;
const hasMore = headings[FIRST_VALUE + 1].className === "value";
[get("x").value, get("y").value] = hasMore ? [FIRST_VALUE, FIRST_VALUE + 1] : [0, FIRST_VALUE];

for (const r of rows) r.row.onclick = () => getSelection().isCollapsed && toggle(r);
for (const button of all("th button")) button.onclick = () => sortBy(button.parentNode);
for (const button of all("#overview button")) {
  button.onclick = () => {
    const chosen = button.ariaPressed === "true" ? {} : button.dataset;
    [get("state").value, reason] = [chosen.state ?? "", chosen.reason ?? null];
    filter();
  };
}
get("search").oninput = filter;
get("low").oninput = get("high").oninput = () => setRange(+get("ranged").value, [get("low").valueAsNumber, get("high").valueAsNumber]);
get("ranged").oninput = showRange;
get("download").onclick = download;
get("state").oninput = () => { reason = null; filter(); };
get("x").oninput = get("y").oninput = plot;
get("earlier").onclick = () => show(start - 4 * PAGE, stop);
get("more").onclick = () => show(start, stop + 4 * PAGE);
filter();
document.body.className = "ready";
