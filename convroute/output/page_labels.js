// The words on the map, each put where it hides nothing.

const PLACE_STYLES = {
  city: { font: "600 15px" },
  town: { font: "600 13px" },
  village: { font: "12px", untilMPerPx: 250 },
  borough: { font: "12px", untilMPerPx: 100 },
  suburb: { font: "11px", untilMPerPx: 40 },
};
const SMALL_PLACE = { font: "11px", untilMPerPx: 20 };
const SPARSE_PLACES = 40; // so few never crowd the map, and show at every scale
const LINE_SAMPLE_PX = 8;
const MAX_SAMPLES = 400; // of one straight piece, which may run far off the screen

const boxAround = ([x, y], acrossPx, downPx) => [x - acrossPx, y - downPx, x + acrossPx, y + downPx];

// The labels of one frame. `covered` holds boxes on the screen; `lines` are best left clear.
class Labels {
  constructor(painter, covered, lines) {
    Object.assign(this, { painter, pen: painter.pen, view: painter.view, covered });
    this.onLines = lines.flatMap((line) => this.#boxesAlong(line));
    this.pen.textAlign = "center";
    this.pen.textBaseline = "middle";
  }

  marks(marks) {
    const { pen, painter } = this;
    const discs = marks.filter(({ kind }) => kind !== "label");
    this.covered.push(...discs.map(({ at }) => boxAround(this.view.toScreen(at), 8, 8)));
    for (const mark of [...marks].reverse()) {
      const halfPx = this.#widthPx(mark.name, "600 11px") / 2 + 7;
      const asidePx = halfPx + 13;
      const shifts = [[asidePx, 0], [-asidePx, 0], [0, -22], [0, 22]];
      if (mark.kind === "label") shifts.unshift([0, 0]);
      const spot =
        this.#room(mark.at, halfPx, shifts, this.onLines) ?? this.#room(mark.at, halfPx, shifts, []);
      if (!spot) continue;
      this.covered.push(boxAround(spot, halfPx, 9));
      pen.fillStyle = painter.colour(isGateway(mark) ? "high" : mark.kind === "label" ? "low" : "ink");
      pen.beginPath();
      pen.roundRect(spot[0] - halfPx, spot[1] - 9, 2 * halfPx, 18, 9);
      pen.fill();
      pen.fillStyle = painter.colour("paper");
      pen.fillText(mark.name, spot[0], spot[1] + 0.5);
    }
  }

  places(places) {
    const { pen, painter, view } = this;
    pen.strokeStyle = painter.colour("land");
    pen.fillStyle = painter.colour("place");
    pen.lineWidth = 4;
    for (const { name, kind, at } of places) {
      const { font, untilMPerPx = Infinity } = PLACE_STYLES[kind] ?? SMALL_PLACE;
      if (untilMPerPx * view.pxPerM < 1 && places.length > SPARSE_PLACES) continue;
      if (!this.#isOnScreen(boxAround(view.toScreen(at), 0, 0))) continue;
      const halfPx = this.#widthPx(name, font) / 2 + 3;
      const shifts = [0, halfPx + 10, -halfPx - 10].flatMap((x) => [[x, 0], [x, 21], [x, -21]]);
      const spot = this.#room(at, halfPx, shifts, this.onLines);
      if (!spot) continue;
      // More than the name needs, so that a crowded region stays calm.
      this.covered.push(boxAround(spot, halfPx + 22, 30));
      pen.strokeText(name, ...spot);
      pen.fillText(name, ...spot);
    }
  }

  // The first spot, among those shifted from `at`, where a label is clear of everything.
  #room(at, halfWidthPx, shifts, obstacles) {
    const [x, y] = this.view.toScreen(at);
    return shifts
      .map(([right, down]) => [x + right, y + down])
      .find((spot) => {
        const box = boxAround(spot, halfWidthPx, 9);
        const hits = (other) => overlap(box, other);
        return this.#isOnScreen(box) && !this.covered.some(hits) && !obstacles.some(hits);
      });
  }

  #boxesAlong({ points }) {
    const boxes = [];
    let [lastX, lastY] = this.view.toScreen(points);
    for (let i = 2; i < points.length; i += 2) {
      const [x, y] = this.view.toScreen([points[i], points[i + 1]]);
      const gapPx = Math.hypot(x - lastX, y - lastY);
      if (gapPx < LINE_SAMPLE_PX && i + 2 < points.length) continue;
      const count = Math.min(Math.ceil(gapPx / LINE_SAMPLE_PX), MAX_SAMPLES);
      for (let sample = 1; sample <= count; sample++) {
        const share = sample / count;
        const box = boxAround([lastX + (x - lastX) * share, lastY + (y - lastY) * share], 3, 3);
        if (this.#isOnScreen(box)) boxes.push(box);
      }
      [lastX, lastY] = [x, y];
    }
    return boxes;
  }

  #isOnScreen([left, top, right, bottom]) {
    return left >= 0 && top >= 0 && right <= this.view.widthPx && bottom <= this.view.heightPx;
  }

  // Leaves the pen in that font.
  #widthPx(words, font) {
    this.pen.font = `${font} ${this.painter.style.fontFamily}`;
    return this.pen.measureText(words).width;
  }
}
