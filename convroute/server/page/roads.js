// The roads under the routes, fetched for a square around the view whenever it has moved off.

const SETTLE_MS = 120; // nothing is fetched in the middle of a gesture
const RETRY_MS = 3000;

// Rejects with a sentence for the user, unless `signal` has aborted it.
async function ask(path, query, signal) {
  let answer;
  try {
    const response = await fetch(`${path}?${query}`, { signal });
    answer = await response.json();
    if (response.ok) return answer;
  } catch (error) {
    if (signal?.aborted) throw error;
  }
  throw new Error(answer?.message ?? "The server does not answer. Is convroute serve still running?");
}

const backdrop = { square: null, timer: 0, isAsking: false };

// Sizes come in steps, so that a little zooming changes nothing.
function squareInView() {
  const halfM = Math.max(view.widthPx, view.heightPx) / view.pxPerM / 2;
  const reachM = Math.ceil(1.25 * 1.5 ** Math.ceil(Math.log(halfM) / Math.log(1.5)));
  return { east_m: Math.round(view.x), south_m: Math.round(view.y), reach_m: reachM };
}

function coversView(square) {
  if (square?.reach_m !== squareInView().reach_m) return false;
  const corners = [view.toPlane([0, 0]), view.toPlane([view.widthPx, view.heightPx])];
  return corners.every(
    ([x, y]) => Math.max(Math.abs(x - square.east_m), Math.abs(y - square.south_m)) <= square.reach_m,
  );
}

async function fetchRoads() {
  if (backdrop.isAsking || coversView(backdrop.square)) return;
  const square = squareInView();
  backdrop.isAsking = true;
  try {
    Object.assign(data, await ask("page/roads", new URLSearchParams(square)));
    backdrop.square = square;
    loadRoads();
  } catch {
    await new Promise((done) => setTimeout(done, RETRY_MS)); // the roads from before stay
  }
  backdrop.isAsking = false;
  paintSoon();
}

view.canvas.addEventListener("painted", () => {
  clearTimeout(backdrop.timer);
  backdrop.timer = setTimeout(fetchRoads, backdrop.square ? SETTLE_MS : 0);
});
