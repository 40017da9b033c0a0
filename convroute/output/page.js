// The page: its data, what is chosen, and how the panel and the map follow each other.

const SCALE_BAR_PX = 110;
const HIT_PX = 14;

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("map-data").textContent);

// The reverse of `packed` in plane.py.
function unpack(text) {
  const bytes = atob(text);
  const lines = [];
  let [at, x, y] = [0, 0, 0];

  function next() {
    let zigzag = 0;
    for (let weight = 1, byte = 128; byte > 127; weight *= 128) {
      byte = bytes.charCodeAt(at++);
      zigzag += (byte & 127) * weight;
    }
    return zigzag % 2 ? -(zigzag + 1) / 2 : zigzag / 2;
  }

  while (at < bytes.length) {
    const points = [];
    const box = [Infinity, Infinity, -Infinity, -Infinity];
    for (let count = next(); count > 0; count--) {
      x += next() * data.grain_m;
      y += next() * data.grain_m;
      points.push(x, y);
      widen(box, x, y, x, y);
    }
    lines.push({ points, box });
  }
  return lines;
}

function widen(box, west, north, east, south) {
  box[0] = Math.min(box[0], west);
  box[1] = Math.min(box[1], north);
  box[2] = Math.max(box[2], east);
  box[3] = Math.max(box[3], south);
  return box;
}

function gapM([x, y], { points }) {
  let leastM = Infinity;
  for (let i = 2; i < points.length; i += 2) {
    const [dx, dy] = [points[i] - points[i - 2], points[i + 1] - points[i - 1]];
    const [px, py] = [x - points[i - 2], y - points[i - 1]];
    const share = clamp((px * dx + py * dy) / (dx * dx + dy * dy || 1), 0, 1);
    leastM = Math.min(leastM, Math.hypot(px - share * dx, py - share * dy));
  }
  return leastM;
}

const areas = data.areas.map((area) => ({ ...area, rings: unpack(area.rings) }));
const overlays = data.lines.map((overlay) => ({ ...overlay, lines: unpack(overlay.lines) }));
const NO_ROUTE = { lines: [], kinds: [], marks: [] };

// A served page changes `data` and the panel, and then calls `loadRoads` or `loadRoutes` again.
let layers, routes, fastest, everything, sections, radios, stepButtons;

const state = { route: data.chosen, step: null, frame: 0 };
const view = new View(document.querySelector("canvas"), data.reach_m, paintSoon);
const painter = new Painter(view);

const isShown = ({ route }) => route === null || route === state.route;

function wholeBox() {
  if (!data.singly) return everything;
  const lines = [routes[state.route], ...overlays.filter(isShown)].flatMap((each) => each.lines);
  const extremes = [Math.min, Math.min, Math.max, Math.max];
  return extremes.map((most, side) => lines.map(({ box }) => box[side]).reduce((a, b) => most(a, b)));
}

function paintSoon() {
  state.frame ||= requestAnimationFrame(() => {
    state.frame = 0;
    paint();
  });
}

function paint() {
  const route = routes[state.route] ?? NO_ROUTE;
  const marks = [...route.marks, ...data.marks];
  const step = route.lines[state.step];
  // As one line each, so that their dashes do not start afresh at every step.
  const others = routes
    .filter((other) => other !== route && !data.singly)
    .map((other) => ({ points: other.lines.flatMap((line) => line.points), box: everything }));
  showScale();
  painter.begin();
  painter.roads(layers);
  areas.forEach((area) => painter.area(area));
  painter.stroke([...fastest, ...others], "land", 6);
  painter.stroke([...fastest, ...others], "other", 2.8, [5, 6]);
  painter.route(route, step);
  for (const { lines, colour, width_px, dashes_px } of overlays.filter(isShown)) {
    painter.stroke(lines, colour, width_px, dashes_px);
  }
  data.dots.filter(isShown).forEach((dots) => painter.dots(dots));
  painter.marks(marks);
  if (step) painter.turn(step);
  const covered = ["legend", "buttons", "scale", "credit"].map(boxOnMap);
  const labels = new Labels(painter, covered, [...route.lines, ...fastest, ...others]);
  labels.marks(marks);
  labels.places(data.places);
  view.canvas.dispatchEvent(new Event("painted"));
}

function boxOnMap(id) {
  const { offsetLeft, offsetTop, offsetWidth, offsetHeight } = byId(id);
  return [offsetLeft, offsetTop, offsetLeft + offsetWidth, offsetTop + offsetHeight];
}

function showScale() {
  // Mercator stretches the ground away from the equator; the bar is true in mid-view.
  const stretchAt = (y) => Math.cosh((data.equator_m - y) / data.radius_m);
  const pxPerGroundM = (view.pxPerM * stretchAt(view.y)) / stretchAt(0);
  const mostM = SCALE_BAR_PX / pxPerGroundM;
  const decadeM = 10 ** Math.floor(Math.log10(mostM));
  const lengthM = decadeM * ([5, 2].find((digit) => digit * decadeM <= mostM) ?? 1);
  byId("scale").textContent = lengthM < 1000 ? `${lengthM} m` : `${lengthM / 1000} km`;
  byId("scale").style.width = `${lengthM * pxPerGroundM}px`;
}

function choose(route, step = null) {
  Object.assign(state, { route, step });
  sections.forEach((section, number) => (section.hidden = number !== route));
  radios.forEach((radio, number) => (radio.checked = number === route));
  stepButtons[route]?.forEach((button, number) => {
    button.setAttribute("aria-pressed", number === step);
  });
  paintSoon();
}

function showAll() {
  choose(state.route);
  view.fit(wholeBox());
}

function toggleStep(step) {
  if (step === state.step) return showAll();
  choose(state.route, step);
  view.fit(routes[state.route].lines[step].box);
}

// A tap on the route picks its step, and one on another choice picks that.
function tap(spotPx) {
  const spot = view.toPlane(spotPx);
  for (const route of new Set(routes.length ? [state.route, ...(data.singly ? [] : routes.keys())] : [])) {
    const gapsM = routes[route].lines.map((line) => gapM(spot, line));
    const leastM = Math.min(...gapsM);
    if (leastM * view.pxPerM > HIT_PX) continue;
    if (route !== state.route) return choose(route);
    choose(route, gapsM.indexOf(leastM));
    return stepButtons[route][state.step].scrollIntoView({ block: "nearest" });
  }
  choose(state.route);
  view.canvas.dispatchEvent(new CustomEvent("missed", { detail: spot }));
}

function loadRoads() {
  layers = Object.entries(data.roads).map(([name, lines]) => [name, unpack(lines)]);
}

function loadRoutes() {
  routes = data.routes.map((route) => ({ ...route, lines: unpack(route.lines) }));
  fastest = unpack(data.fastest);
  everything = [...data.box];
  sections = [...document.querySelectorAll(".route")];
  radios = [...document.querySelectorAll(".choices input")];
  stepButtons = sections.map((section) => [...section.querySelectorAll(".steps button")]);
  radios.forEach((radio, route) => {
    radio.addEventListener("change", () => {
      choose(route);
      if (data.singly) showAll();
    });
  });
  for (const buttons of stepButtons) {
    buttons.forEach((button, step) => button.addEventListener("click", () => toggleStep(step)));
  }
  byId("rival")?.addEventListener("click", () => {
    choose(state.route);
    view.fit(data.shortcut ?? everything);
  });
  choose(data.chosen);
}

loadRoads();
loadRoutes();
for (const button of document.querySelectorAll("[data-box]")) {
  button.addEventListener("click", () => view.fit(JSON.parse(button.dataset.box)));
}
byId("zoom-in").addEventListener("click", () => view.zoom(2));
byId("zoom-out").addEventListener("click", () => view.zoom(0.5));
byId("fit").addEventListener("click", showAll);
followPointers(view, tap);
followKeys(view, showAll);
matchMedia("screen and (prefers-color-scheme: dark)").addEventListener("change", paintSoon);
matchMedia("print").addEventListener("change", () => {
  view.measure();
  paint(); // no frame comes before the page is printed
});
new ResizeObserver(() => view.measure()).observe(view.canvas);
view.measure();
showAll();
