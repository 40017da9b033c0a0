// The places on the map: buttons, so that a pointer, a finger and the arrow keys can all move them.

const PIN_STEP_PX = 12;
const PIN_SETTLE_MS = 350; // after the last arrow key
const PIN_STEPS = { ArrowLeft: [-1, 0], ArrowRight: [1, 0], ArrowUp: [0, -1], ArrowDown: [0, 1] };

// As `convroute route` takes it: latitude first. The reverse of `Plane.project`.
function placeAt([x, y]) {
  const degrees = 180 / Math.PI;
  const lat = Math.atan(Math.sinh((data.equator_m - y) / data.radius_m)) * degrees;
  const lon = ((((data.middle_lon + (x / data.radius_m) * degrees) % 360) + 540) % 360) - 180;
  return `${lat.toFixed(6)},${lon.toFixed(6)}`;
}

class Pin {
  constructor(onMoved, onRemoved) {
    this.at = null; // on the plane; null while the place is empty or unknown
    this.button = Object.assign(document.createElement("button"), { type: "button", className: "pin" });
    this.button.append(document.createElement("span"));
    byId("legend").before(this.button);
    this.#followPointer(onMoved);
    this.#followKeys(onMoved, onRemoved);
    this.moveTo(null);
  }

  label(badge, name) {
    this.button.firstChild.textContent = badge;
    this.button.setAttribute("aria-label", `${name} on the map. Arrow keys move it, Delete removes it.`);
  }

  moveTo(at) {
    this.at = at;
    const [x, y] = at ? view.toScreen(at) : [-1, -1];
    // Out of sight it takes no focus, which would scroll the map's frame.
    const isInSight = x >= 0 && y >= 0 && x <= view.widthPx && y <= view.heightPx;
    Object.assign(this.button.style, { left: `${x}px`, top: `${y}px`, display: isInSight ? "" : "none" });
  }

  #moveToScreen([x, y]) {
    this.moveTo(view.toPlane([clamp(x, 1, view.widthPx - 1), clamp(y, 1, view.heightPx - 1)]));
  }

  #followPointer(onMoved) {
    let start = null;
    this.button.addEventListener("pointerdown", (event) => {
      if (event.button) return;
      this.button.setPointerCapture(event.pointerId);
      start = { at: this.at, spotPx: view.toScreen(this.at), x: event.clientX, y: event.clientY };
      this.isMoving = true;
    });
    this.button.addEventListener("pointermove", ({ clientX, clientY }) => {
      if (!start) return;
      const [rightPx, downPx] = [clientX - start.x, clientY - start.y];
      if (this.at === start.at && Math.hypot(rightPx, downPx) < TAP_PX) return;
      this.#moveToScreen([start.spotPx[0] + rightPx, start.spotPx[1] + downPx]);
    });
    this.button.addEventListener("lostpointercapture", () => {
      this.isMoving = false;
      if (start && this.at !== start.at) onMoved(this.at);
      start = null;
    });
  }

  #followKeys(onMoved, onRemoved) {
    let timer = 0;
    this.button.addEventListener("keydown", (event) => {
      if (event.key === "Delete" || event.key === "Backspace") {
        view.canvas.focus();
        return onRemoved();
      }
      if (!Object.hasOwn(PIN_STEPS, event.key)) return;
      event.preventDefault();
      event.stopPropagation(); // or the map would pan too
      const stepPx = PIN_STEP_PX * (event.shiftKey ? 5 : 1);
      this.#moveToScreen(view.toScreen(this.at).map((px, axis) => px + PIN_STEPS[event.key][axis] * stepPx));
      this.isMoving = true;
      clearTimeout(timer);
      timer = setTimeout(() => {
        this.isMoving = false;
        onMoved(this.at);
      }, PIN_SETTLE_MS);
    });
  }
}
