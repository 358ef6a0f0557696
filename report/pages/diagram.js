// Draws `scene` in #diagram, and again after each zoom or move. Names reach the
// page only through textContent.
const svg = document.getElementById("diagram");
const tip = document.getElementById("tip");
const figures = scene.figures ?? [];
const rows = scene.rows ?? [];
const stations = rows.filter((row) => !row.lane);
const kmWidth = rows.some((row) => row.km) ? 56 : 0;
const whole = { start: scene.start, end: scene.end, top: -0.6, bottom: scene.depth + 0.6 };
const ruler = document.createElement("canvas").getContext("2d");
let view = { ...whole };
let frame = { left: 0, top: 24, right: 0, bottom: 0 };
let shown = []; // for each figure, its paths in view, in pixels
let picked = () => false;

const x = (t) => frame.left + ((frame.right - frame.left) * (t - view.start)) / (view.end - view.start);
const y = (h) => frame.top + ((frame.bottom - frame.top) * (h - view.top)) / (view.bottom - view.top);
const timeAt = (px) => view.start + ((view.end - view.start) * (px - frame.left)) / (frame.right - frame.left);
const heightAt = (py) => view.top + ((view.bottom - view.top) * (py - frame.top)) / (frame.bottom - frame.top);
const styleOf = (figure) => scene.styles[figure.style];
const hex = (color) => "#" + color.toString(16).padStart(6, "0");

function textWidth(text, size) {
  ruler.font = `${size}px Arial, sans-serif`;
  return ruler.measureText(text).width;
}

function add(parent, tag, attributes, text) {
  const element = document.createElementNS(svg.namespaceURI, tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  if (text !== undefined) element.textContent = text;
  return parent.appendChild(element);
}

function clock(seconds, withSeconds) {
  const t = Math.round(Math.abs(seconds));
  const parts = [Math.floor(t / 3600), Math.floor(t / 60) % 60, t % 60].slice(0, withSeconds ? 3 : 2);
  return (seconds < 0 ? "-" : "") + parts.map((n) => String(n).padStart(2, "0")).join(":");
}

function paint(style, extraWidth = 0) {
  const opacity = 1 - style.fade;
  if (!style.width) return { fill: hex(style.color), opacity };
  return { fill: "none", stroke: hex(style.color), "stroke-width": style.width + extraWidth, "stroke-dasharray": style.dash, opacity };
}

function pathData(form, paths) {
  const point = ([px, py]) => `${px.toFixed(1)},${py.toFixed(1)}`;
  const data = (path) => {
    const [[x0, y0], [x1, y1] = []] = path;
    if (form === "line") return "M" + path.map(point).join(" ");
    if (form === "mark") return `M${point([x0 - 4.5, y0])}a4.5,4.5 0 1 0 9,0a4.5,4.5 0 1 0 -9,0`;
    return `M${point([x0, y0])}h${Math.max(x1 - x0, 1.2).toFixed(1)}v${Math.max(y1 - y0, 1.2).toFixed(1)}H${x0.toFixed(1)}z`;
  };
  return paths.map(data).join("");
}

function project(figure) {
  if (styleOf(figure).form === "band") return figure.paths.map(([a, b]) => [[frame.left, y(a[1])], [frame.right, y(b[1])]]);
  const inView = (path) => path[0][0] <= view.end && path.at(-1)[0] >= view.start;
  return figure.paths.filter(inView).map((path) => path.map(([t, h]) => [x(t), y(h)]));
}

function drawTimes(layer) {
  const least = (75 * (view.end - view.start)) / (frame.right - frame.left);
  const steps = [1, 5, 10, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 10800, 21600, 43200];
  const step = steps.find((s) => s >= least) ?? Math.ceil(least / 86400) * 86400;
  for (let t = Math.ceil(view.start / step) * step; t <= view.end; t += step) {
    add(layer, "path", { d: `M${x(t)},${frame.top}V${frame.bottom}`, stroke: scene.period && t % scene.period === 0 ? "#616e7c" : "#dfe3e8" });
    for (const at of [frame.top - 7, frame.bottom + 16]) {
      add(layer, "text", { class: "time", x: x(t), y: at, "text-anchor": "middle", fill: "#616e7c" }, clock(t, step < 60));
    }
  }
}

const namesLanes = () => y(0.16) - y(0) >= 8.5; // a lane's usual height

// Rules the rows, and names those of the highest ranks for which there is room.
function drawRows(layer, laneNames) {
  const rule = (at, stroke) => add(layer, "path", { d: `M${frame.left},${at}H${frame.right}`, stroke });
  const write = (kind, px, py, fill, text) => add(layer, "text", { class: kind, x: px, y: py, "text-anchor": "end", fill }, text);
  const visible = rows.filter((row) => y(row.y) >= frame.top && y(row.y) <= frame.bottom);
  const named = [];
  let lastLane = -Infinity;
  for (const row of visible.toSorted((a, b) => b.rank - a.rank || a.y - b.y)) {
    const at = y(row.y);
    if (row.ruled) rule(at, scene.chart ? "#dfe3e8" : "#c3cbd4");
    if (row.lane) {
      if (!namesLanes() || at - lastLane < 8.4) continue;
      lastLane = at;
      rule(at, "#d3dbe4");
      write("lane", frame.left - 3, at + 3, "#616e7c", row.name);
    } else if (named.every((other) => Math.abs(at - other) >= 12)) {
      named.push(at);
      write("row", frame.left - 6 - (namesLanes() ? laneNames : 0), at + 4, row.rank ? "#1f2933" : "#616e7c", row.name);
      if (row.km) write("km", frame.right + kmWidth, at + 4, "#616e7c", row.km);
    }
  }
  if (kmWidth) write("km", frame.right + kmWidth, frame.top - 7, "#616e7c", "km");
}

function draw() {
  const size = svg.getBoundingClientRect();
  const widest = (list, fontSize) => list.reduce((most, row) => Math.max(most, textWidth(row.name, fontSize)), 0);
  const laneNames = Math.min(widest(rows.filter((row) => row.lane), 9), 60);
  const names = widest(stations, 12) + laneNames;
  frame = { left: Math.max(Math.min(names, size.width / 4) + 10, 24), top: 24, right: size.width - Math.max(24, kmWidth), bottom: size.height - 24 };
  const box = { x: frame.left, y: frame.top, width: frame.right - frame.left, height: frame.bottom - frame.top };
  svg.replaceChildren();
  add(add(svg, "clipPath", { id: "frame" }), "rect", box);
  drawTimes(svg);
  drawRows(svg, laneNames);
  const layer = (id) => add(svg, "g", { id, "clip-path": "url(#frame)", "stroke-linejoin": "round" });
  const drawn = layer("figures");
  shown = figures.map(project);
  figures.forEach((figure, i) => {
    if (shown[i].length && !styleOf(figure).hidden) add(drawn, "path", { d: pathData(styleOf(figure).form, shown[i]), ...paint(styleOf(figure)) });
  });
  drawLabels(layer("labels"));
  layer("lit");
  add(svg, "rect", { ...box, fill: "none", stroke: "#9aa5b1" });
  light();
}

// Draws the picked figures, and that under the pointer, again on top.
function light(hovered) {
  const layer = document.getElementById("lit");
  layer.replaceChildren();
  figures.forEach((figure, i) => {
    if (!shown[i].length || !(picked(figure) || (hovered && figure.name === hovered.name))) return;
    const outline = styleOf(figure).width ? {} : { stroke: "#1f2933", "stroke-width": 0.7 };
    add(layer, "path", { d: pathData(styleOf(figure).form, shown[i]), ...paint(styleOf(figure), 1.5), ...outline });
  });
  svg.classList.toggle("picked", figures.some(picked));
}

function distanceTo(form, path, px, py) {
  const [[x0, y0], [x1, y1] = []] = path;
  if (form === "mark") return Math.hypot(px - x0, py - y0) - 6;
  if (form === "box") return 4 + Math.hypot(Math.max(x0 - px, px - x1, 0), Math.max(y0 - py, py - y1, 0));
  let least = Infinity;
  for (let i = 1; form === "line" && i < path.length; i++) {
    const [ax, ay] = path[i - 1];
    const [dx, dy] = [path[i][0] - ax, path[i][1] - ay];
    const share = Math.min(Math.max(((px - ax) * dx + (py - ay) * dy) / (dx * dx + dy * dy || 1), 0), 1);
    least = Math.min(least, Math.hypot(px - ax - share * dx, py - ay - share * dy));
  }
  return least;
}

function pointer(event) {
  const box = svg.getBoundingClientRect();
  return [event.clientX - box.left, event.clientY - box.top];
}

function figureAt(px, py) {
  let [nearest, least] = [undefined, 8];
  if (px < frame.left || px > frame.right || py < frame.top || py > frame.bottom) return nearest;
  figures.forEach((figure, i) => {
    for (const path of styleOf(figure).hidden ? [] : shown[i]) {
      const distance = distanceTo(styleOf(figure).form, path, px, py) - (styleOf(figure).width > 4 ? 2 : 0); // a wait lies under its train
      if (distance <= least) [nearest, least] = [figure, distance];
    }
  });
  return nearest;
}

function hover(event) {
  const [px, py] = pointer(event);
  const figure = figureAt(px, py);
  light(figure);
  tip.hidden = !figure;
  if (!figure) return;
  const row = stations.reduce((best, r) => (Math.abs(y(r.y) - py) < Math.abs(y(best.y) - py) ? r : best), stations[0]);
  tip.textContent = [figure.name, figure.note, `${clock(timeAt(px), true)} near ${row?.name ?? ""}`].filter(Boolean).join("\n");
  tip.style.left = `${Math.max(0, Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 20))}px`;
  tip.style.top = `${Math.min(event.clientY + 16, innerHeight - tip.offsetHeight - 4)}px`;
}

// Returns a span of a new length around a point, kept within limits.
function rescale(low, high, around, factor, least, [floor, ceiling]) {
  const length = Math.min(Math.max((high - low) * factor, least), ceiling - floor);
  const start = Math.min(Math.max(around - ((around - low) * length) / (high - low), floor), ceiling - length);
  return [start, start + length];
}

let pending = false;
function show(next, timeFactor = 1, heightFactor = 1, [t, h] = [(next.start + next.end) / 2, (next.top + next.bottom) / 2]) {
  [view.start, view.end] = rescale(next.start, next.end, t, timeFactor, 10, [whole.start, whole.end]);
  [view.top, view.bottom] = rescale(next.top, next.bottom, h, heightFactor, 2, [whole.top, whole.bottom]);
  if (pending) return;
  pending = true;
  requestAnimationFrame(() => {
    pending = false;
    draw();
  });
}

function move(from, right, down) {
  const t = ((from.end - from.start) * right) / (frame.right - frame.left);
  const h = ((from.bottom - from.top) * down) / (frame.bottom - frame.top);
  show({ start: from.start + t, end: from.end + t, top: from.top + h, bottom: from.bottom + h });
}

// Picks out some figures, and brings them into view.
function goTo(test) {
  picked = test;
  const times = figures.filter(test).flatMap((figure) => figure.paths.flatMap((path) => [path[0][0], path.at(-1)[0]]));
  if (!times.length) return light();
  const [start, end] = [times.reduce((a, b) => Math.min(a, b)), times.reduce((a, b) => Math.max(a, b))];
  const room = Math.max(0.3 * (end - start), 600);
  show({ ...whole, start: start - room, end: end + room });
}

let drag;
svg.addEventListener("pointerdown", (event) => {
  drag = { from: pointer(event), view: { ...view }, moved: false };
  svg.setPointerCapture(event.pointerId);
});
svg.addEventListener("pointermove", (event) => {
  if (!drag) return hover(event);
  const [px, py] = pointer(event);
  drag.moved ||= Math.hypot(px - drag.from[0], py - drag.from[1]) > 3;
  tip.hidden = true;
  if (drag.moved) move(drag.view, drag.from[0] - px, drag.from[1] - py);
});
svg.addEventListener("pointerup", (event) => {
  if (drag && !drag.moved) {
    const name = figureAt(...pointer(event))?.name;
    picked = (figure) => figure.name === name;
    hover(event);
  }
  drag = undefined;
});
svg.addEventListener("pointerleave", () => {
  tip.hidden = true;
  light();
});
svg.addEventListener("wheel", (event) => {
  const [px, py] = pointer(event);
  if (px < frame.left) return; // over the names, the page scrolls
  event.preventDefault();
  const factor = Math.exp(Math.max(Math.min((event.deltaY || event.deltaX) * (event.deltaMode ? 30 : 1), 200), -200) / 400);
  show({ ...view }, event.shiftKey ? 1 : factor, event.shiftKey ? factor : 1, [timeAt(px), heightAt(py)]);
}, { passive: false });
svg.addEventListener("keydown", (event) => {
  const step = { ArrowLeft: [-80, 0], ArrowRight: [80, 0], ArrowUp: [0, -80], ArrowDown: [0, 80] }[event.key];
  if (!step) return;
  event.preventDefault();
  move({ ...view }, ...step);
});
const crowded = () => (frame.bottom - frame.top) / (view.bottom - view.top) < (rows.length > stations.length ? 54 : 14);
document.getElementById("zoom-in").onclick = () => show({ ...view }, 0.5, crowded() ? 0.5 : 1);
document.getElementById("zoom-out").onclick = () => show({ ...view }, 2, 2);
document.getElementById("reset").onclick = () => {
  picked = () => false;
  show(whole);
};
document.getElementById("find").oninput = (event) => {
  const word = event.target.value.trim().toLowerCase();
  const exact = (figure) => figure.name.toLowerCase() === word;
  const found = figures.some(exact);
  goTo((figure) => word !== "" && (found ? exact(figure) : figure.name.toLowerCase().includes(word)));
};
for (const row of document.querySelectorAll("tbody tr")) {
  row.onclick = () => {
    goTo((figure) => figure.name === row.cells[0].textContent);
    svg.scrollIntoView({ block: "nearest" });
  };
  row.onkeydown = (event) => event.key === "Enter" && row.click();
}
for (const style of legend ?? []) {
  const entry = document.getElementById("legend").appendChild(document.createElement("span"));
  const sample = { line: [[0, 6], [24, 6]], mark: [[17, 6]] }[style.form] ?? [[0, 1], [24, 11]];
  add(add(entry, "svg", { width: 24, height: 12 }), "path", { d: pathData(style.form, [sample]), ...paint(style) });
  entry.append(style.legend);
}
addEventListener("resize", draw);
draw();
