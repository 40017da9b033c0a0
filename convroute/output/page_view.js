"use strict";

// Which part of the plane the canvas shows, and the gestures that change it.
// The plane is in metres east and south; a box is [west, north, east, south].

const MAX_PX_PER_M = 4;
const FIT_PX_PER_M = 1; // a short step, or a route of no length, keeps some streets around it
const KEY_PAN_PX = 80;
const TAP_PX = 5;

const clamp = (value, least, most) => Math.min(Math.max(value, least), most);

class View {
  constructor(canvas, reachM, onChange) {
    Object.assign(this, { canvas, reachM, onChange, x: 0, y: 0, pxPerM: 1 });
    this.fitted = null; // the box to keep in sight through a resize, until the user moves away
  }

  measure() {
    this.widthPx = Math.max(this.canvas.clientWidth, 1);
    this.heightPx = Math.max(this.canvas.clientHeight, 1);
    if (this.fitted) this.fit(this.fitted);
    else this.onChange();
  }

  toScreen([x, y]) {
    return [
      (x - this.x) * this.pxPerM + this.widthPx / 2,
      (y - this.y) * this.pxPerM + this.heightPx / 2,
    ];
  }

  toPlane([xPx, yPx]) {
    return [
      this.x + (xPx - this.widthPx / 2) / this.pxPerM,
      this.y + (yPx - this.heightPx / 2) / this.pxPerM,
    ];
  }

  fit(box) {
    const [west, north, east, south] = box;
    // The margins clear the legend, the buttons and the labels of the marks.
    const roomPx = (sidePx) => sidePx - Math.min(Math.max(116, sidePx * 0.2), sidePx / 2);
    const across = roomPx(this.widthPx) / (east - west);
    const down = roomPx(this.heightPx) / (south - north);
    this.pxPerM = Math.min(across, down, FIT_PX_PER_M);
    this.#moveTo((west + east) / 2, (north + south) / 2 - 12 / this.pxPerM);
    this.fitted = box;
  }

  pan(rightPx, downPx) {
    this.#moveTo(this.x - rightPx / this.pxPerM, this.y - downPx / this.pxPerM);
  }

  // The spot under `aroundPx` stays where it is.
  zoom(factor, aroundPx = [this.widthPx / 2, this.heightPx / 2]) {
    const [x, y] = this.toPlane(aroundPx);
    const least = Math.min(this.widthPx, this.heightPx) / (2 * this.reachM);
    const pxPerM = clamp(this.pxPerM * factor, Math.min(least, this.pxPerM), MAX_PX_PER_M);
    const kept = this.pxPerM / pxPerM;
    this.pxPerM = pxPerM;
    this.#moveTo(x + (this.x - x) * kept, y + (this.y - y) * kept);
  }

  #moveTo(x, y) {
    this.x = clamp(x, -this.reachM, this.reachM);
    this.y = clamp(y, -this.reachM, this.reachM);
    this.fitted = null;
    this.onChange();
  }
}

function followPointers(view, onTap) {
  const { canvas } = view;
  const pointers = new Map();
  const spotOf = (event) => [event.offsetX, event.offsetY];
  let travelledPx = 0;

  // One pointer is a pinch whose two fingers coincide.
  function grip() {
    const [a, b = a] = pointers.values();
    const gapPx = Math.hypot(a[0] - b[0], a[1] - b[1]);
    return { x: (a[0] + b[0]) / 2, y: (a[1] + b[1]) / 2, gapPx };
  }

  canvas.addEventListener("pointerdown", (event) => {
    if (event.button) return;
    canvas.setPointerCapture(event.pointerId);
    travelledPx = pointers.size ? Infinity : 0;
    pointers.set(event.pointerId, spotOf(event));
  });
  canvas.addEventListener("pointermove", (event) => {
    if (!pointers.has(event.pointerId)) return;
    const before = grip();
    pointers.set(event.pointerId, spotOf(event));
    const after = grip();
    travelledPx += Math.hypot(after.x - before.x, after.y - before.y);
    view.pan(after.x - before.x, after.y - before.y);
    if (before.gapPx && after.gapPx) view.zoom(after.gapPx / before.gapPx, [after.x, after.y]);
  });
  canvas.addEventListener("pointerup", (event) => {
    if (pointers.delete(event.pointerId) && travelledPx < TAP_PX) onTap(spotOf(event));
  });
  canvas.addEventListener("pointercancel", (event) => pointers.delete(event.pointerId));
  canvas.addEventListener("dblclick", (event) => view.zoom(event.shiftKey ? 0.5 : 2, spotOf(event)));
  canvas.addEventListener(
    "wheel",
    (event) => {
      event.preventDefault();
      // A pinch on a touchpad comes as small turns of the wheel with Ctrl held.
      const turnPx = event.deltaY * (event.deltaMode ? 30 : 1) * (event.ctrlKey ? 4 : 1);
      view.zoom(2 ** clamp(-turnPx / 240, -1, 1), spotOf(event));
    },
    { passive: false },
  );
}

function followKeys(view, showAll) {
  const actions = new Map([
    ["ArrowLeft", () => view.pan(KEY_PAN_PX, 0)],
    ["ArrowRight", () => view.pan(-KEY_PAN_PX, 0)],
    ["ArrowUp", () => view.pan(0, KEY_PAN_PX)],
    ["ArrowDown", () => view.pan(0, -KEY_PAN_PX)],
    ["+", () => view.zoom(2)],
    ["=", () => view.zoom(2)],
    ["-", () => view.zoom(0.5)],
    ["0", showAll],
    ["Escape", showAll],
  ]);
  document.addEventListener("keydown", (event) => {
    if (event.ctrlKey || event.metaKey || event.altKey || !actions.has(event.key)) return;
    // In the panel, arrows scroll and choose.
    if (event.key.startsWith("Arrow") && event.target.closest("main")) return;
    event.preventDefault();
    actions.get(event.key)();
  });
}
