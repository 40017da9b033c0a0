// Painting the map. A line is { points: [x, y, x, y, ...], box }.

// Each layer's colour, its least width, its width on the ground, and the scale at which it fades.
const ROAD_STYLES = {
  service: { colour: "street", widthPx: 0.5, widthM: 3, untilMPerPx: 16 },
  street: { colour: "street", widthPx: 0.7, widthM: 6, untilMPerPx: 110 },
  ferry: { colour: "sea-lane", widthPx: 1.2, widthM: 2, dashes: [5, 5] },
  tertiary: { colour: "street", widthPx: 1.1, widthM: 8, untilMPerPx: 500 },
  secondary: { colour: "main-road", widthPx: 0.9, widthM: 8, untilMPerPx: 1500 },
  primary: { colour: "main-road", widthPx: 1.4, widthM: 10 },
  ramp: { colour: "high-road", widthPx: 1, widthM: 6, untilMPerPx: 300 },
  high: { colour: "high-road", widthPx: 2, widthM: 11 },
};
const SPARSE_LINES = 2000; // a layer this thin never crowds the map, so it never fades
const BATCH_LINES = 200; // one huge path is far slower to stroke than many small ones

const isGateway = ({ kind }) => kind === "entry" || kind === "exit";
const overlap = (a, b) => a[0] <= b[2] && b[0] <= a[2] && a[1] <= b[3] && b[1] <= a[3];

class Painter {
  constructor(view) {
    this.view = view;
    this.pen = view.canvas.getContext("2d");
  }

  begin() {
    const { canvas, widthPx, heightPx } = this.view;
    const density = window.devicePixelRatio;
    canvas.width = Math.round(widthPx * density);
    canvas.height = Math.round(heightPx * density);
    this.pen.scale(density, density);
    this.pen.lineJoin = "round";
    this.style = getComputedStyle(canvas);
    this.sight = [
      ...this.view.toPlane([-20, -20]),
      ...this.view.toPlane([widthPx + 20, heightPx + 20]),
    ];
  }

  roads(layers) {
    const { pxPerM } = this.view;
    for (const [name, lines] of layers) {
      const { colour, widthPx, widthM, dashes, untilMPerPx = Infinity } = ROAD_STYLES[name];
      const strength = lines.length < SPARSE_LINES ? 1 : clamp(untilMPerPx * pxPerM - 1, 0, 1);
      this.pen.globalAlpha = strength;
      if (strength) this.stroke(lines, colour, clamp(widthM * pxPerM, widthPx, 2 * widthM), dashes);
    }
    this.pen.globalAlpha = 1;
  }

  route({ lines, kinds }, step) {
    const of = (kind) => lines.filter((_, number) => kinds[number] === kind);
    if (step) this.stroke([step], "glow", 17);
    this.stroke(lines, "paper", 8.5);
    this.stroke(of("ferry"), "ferry", 4.5, [0.1, 8]);
    this.stroke(of("low"), "low", 4.5);
    this.stroke(of("high"), "high", 5.5);
  }

  area({ rings, colour, opacity }) {
    const { pen } = this;
    pen.beginPath();
    for (const { points, box } of rings) if (overlap(box, this.sight)) this.#trace(points);
    pen.fillStyle = this.colour(colour);
    pen.globalAlpha = opacity;
    pen.fill("evenodd");
    pen.globalAlpha = 0.7;
    this.stroke(rings, colour, 1);
    pen.globalAlpha = 1;
  }

  dots({ spots, colour, radius_px }) {
    for (const at of spots) {
      if (overlap([...at, ...at], this.sight)) this.#disc(this.view.toScreen(at), radius_px, colour);
    }
  }

  stroke(lines, colour, widthPx, dashes = []) {
    const { pen } = this;
    pen.strokeStyle = this.colour(colour);
    pen.lineWidth = widthPx;
    pen.lineCap = widthPx > 2 ? "round" : "butt";
    pen.setLineDash(dashes);
    pen.beginPath();
    let count = 0;
    for (const { points, box } of lines) {
      if (!overlap(box, this.sight)) continue;
      this.#trace(points);
      if (++count % BATCH_LINES === 0) {
        pen.stroke();
        pen.beginPath();
      }
    }
    pen.stroke();
    pen.setLineDash([]);
  }

  marks(marks) {
    for (const mark of marks) {
      if (mark.kind === "label") continue;
      const spot = this.view.toScreen(mark.at);
      const colour = isGateway(mark) ? "high" : "ink";
      const radiusPx = mark.kind === "start" || mark.kind === "end" ? 8 : 6.5;
      this.#disc(spot, radiusPx + 2, "paper");
      this.#disc(spot, radiusPx, colour);
      this.#disc(spot, radiusPx - 2.5, "paper");
      if (mark.kind === "end" || mark.kind === "exit") this.#disc(spot, radiusPx - 4.5, colour);
    }
  }

  // Where a chosen step begins.
  turn({ points }) {
    const spot = this.view.toScreen(points);
    this.#disc(spot, 6.5, "ink");
    this.#disc(spot, 4.5, "glow");
  }

  // Leaves out points within a pixel of the last.
  #trace(points) {
    const { pen } = this;
    const { pxPerM } = this.view;
    const [leftPx, topPx] = this.view.toScreen([0, 0]);
    let [lastX, lastY] = [0, 0];
    for (let i = 0; i < points.length; i += 2) {
      const x = leftPx + points[i] * pxPerM;
      const y = topPx + points[i + 1] * pxPerM;
      if (i === 0) pen.moveTo(x, y);
      else if (i + 2 === points.length || Math.abs(x - lastX) + Math.abs(y - lastY) > 1.5) {
        pen.lineTo(x, y);
      } else continue;
      lastX = x;
      lastY = y;
    }
  }

  #disc([x, y], radiusPx, colour) {
    this.pen.fillStyle = this.colour(colour);
    this.pen.beginPath();
    this.pen.arc(x, y, radiusPx, 0, 2 * Math.PI);
    this.pen.fill();
  }

  colour(name) {
    return this.style.getPropertyValue(`--${name}`);
  }
}
