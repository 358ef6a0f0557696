// Writes the names of figures, the remarks on waits, and minutes and tracks, where there is room.

// Yields the places at which a name of some width could stand beside a line, as [x, y, angle].
function* placesAlong(path, width) {
  for (let i = 0, j = 1; j < path.length; j++) {
    const [dx, dy] = [path[j][0] - path[i][0], path[j][1] - path[i][1]];
    const [length, angle] = [Math.hypot(dx, dy), Math.atan2(dy, dx)];
    for (let along = width / 2; along <= length - width / 2; along += Math.max(16, length / 200)) {
      yield [path[i][0] + (dx * along) / length + 7 * Math.sin(angle), path[i][1] + (dy * along) / length - 7 * Math.cos(angle), angle];
    }
    if (length >= width) i = j;
  }
}

// Takes the squares that a text covers, if they are in the frame and free.
function claim(taken, [px, py, angle], width, height) {
  const cells = [];
  for (let u = -width / 2; u <= width / 2 + 2; u += 3) {
    for (const v of [1 - height / 2, 0, height / 2 - 1]) {
      const [cx, cy] = [px + u * Math.cos(angle) - v * Math.sin(angle), py + u * Math.sin(angle) + v * Math.cos(angle)];
      const cell = (cx >> 2) * 65536 + (cy >> 2);
      if (cx < frame.left || cx > frame.right || cy < frame.top || cy > frame.bottom || taken.has(cell)) return false;
      cells.push(cell);
    }
  }
  cells.forEach((cell) => taken.add(cell));
  return true;
}

function drawLabels(layer) {
  const taken = new Set();
  // Writes at the first free one of some places, which depend on the text's width.
  const write = (kind, text, fill, placesFor) => {
    const size = kind.startsWith("label") ? 10 : 9;
    const width = textWidth(text, size);
    for (const place of placesFor(width)) {
      if (!claim(taken, place, width, size)) continue;
      const transform = `translate(${place[0]} ${place[1]}) rotate(${(place[2] * 180) / Math.PI})`;
      add(layer, "text", { class: kind, y: 0.35 * size, transform, "text-anchor": "middle", fill }, text);
      return true;
    }
    return false;
  };
  const stamps = figures
    .flatMap((figure) => (figure.stamps ?? []).map((stamp) => ({ ...stamp, fill: hex(styleOf(figure).color) })))
    .filter(({ at: [t, h] }) => t >= view.start && t <= view.end && h >= view.top && h <= view.bottom);
  writeNames(write);
  writeStamps(write, stamps);
}

// Names the top layers first. Within a layer the order is scattered, so that
// when the names run out, every direction and time of day has had its share.
function writeNames(write) {
  const scatter = (i) => (i * 0.618034) % 1;
  const order = [...figures.keys()].filter((i) => styleOf(figures[i]).labelled && shown[i].length);
  order.sort((i, j) => styleOf(figures[j]).layer - styleOf(figures[i]).layer || scatter(i) - scatter(j));
  let left = scene.chart ? 1500 : 120; // more names would hide the trains
  for (const i of order) {
    const style = styleOf(figures[i]);
    const name = figures[i].label ?? figures[i].name;
    const pale = style.fade > 0.3;
    if (left <= 0 && !pale) continue;
    if (style.form === "line") {
      const stride = 1 + Math.floor(shown[i].length / 6); // a periodic line has many trains
      for (const path of shown[i].filter((_, k) => (i + k) % stride === 0)) {
        const beside = (width) => [[path[0][0] - width / 2 - 4, path[0][1], 0]];
        left -= write("label", name, hex(style.color), (width) => placesAlong(path, width)) || (order.length < 60 && write("label", name, hex(style.color), beside));
      }
      continue;
    }
    const boxes = shown[i].map(([[x0, y0], [x1, y1]]) => [Math.max(x0, frame.left), y0, Math.min(x1, frame.right), y1]);
    let named = false;
    for (const [x0, y0, x1, y1] of boxes) {
      const inside = (width) => (x1 - x0 > width + 4 && y1 - y0 >= 10 ? [[(x0 + x1) / 2, Math.min((y0 + y1) / 2, y0 + 12), 0]] : []);
      const beside = (width) => (named && !scene.chart ? [] : [x1 + width / 2 + 5, x0 - width / 2 - 5].map((px) => [px, (y0 + y1) / 2, 0]).filter(([px]) => offBars(px, y0, width)));
      if (!write("label inside", name, pale ? "#1f2933" : "#fff", inside) && !write("label", name, pale ? "#1f2933" : hex(style.color), beside)) continue;
      named = true;
      left--;
    }
  }
}

// Tells whether a text in a chart keeps off the bars of the row with a given top.
function offBars(px, top, width) {
  const clear = ([[x0, y0], [x1]]) => y0 !== top || x1 < px - width / 2 || x0 > px + width / 2;
  return !scene.chart || shown.every((paths, i) => !styleOf(figures[i]).labelled || paths.every(clear));
}

function writeStamps(write, stamps) {
  const pixels = (seconds) => x(seconds) - x(0);
  const around = ({ at }, sides, gap) => (width) => sides.map(([right, down]) => [x(at[0]) + right * (width / 2 + 4), y(at[1]) + down * gap, 0]);
  const remarks = stamps.filter((stamp) => stamp.kind === "remark" && pixels(stamp.seconds) >= 2).sort((a, b) => b.seconds - a.seconds);
  for (const stamp of remarks.slice(0, 150)) {
    write("label remark", stamp.text, stamp.fill, around(stamp, [[0, -1], [0, 1], [-1, -1], [1, 1], [-1, 1], [1, -1]], 11));
  }
  for (const stamp of stamps) {
    const [right, down] = stamp.side;
    if (stamp.kind === "minute" && pixels(60) >= 5) {
      write("minute", stamp.text, stamp.fill, around(stamp, [[0.6 * right, down], [-0.6 * right, -down]], 7));
    } else if (stamp.kind === "track" && !namesLanes() && pixels(stamp.seconds) >= 16) {
      write("track", stamp.text, stamp.fill, around(stamp, [[0, down], [0, -down]], 7));
    }
  }
}
