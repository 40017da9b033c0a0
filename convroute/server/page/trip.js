// How the form, the address bar, the server and the map follow each other.

const DOUBLE_CLICK_MS = 250; // a double click zooms, and must put no place on the map
const HINT = "Type two places, or click them on the map. Drag a pin to move it.";
const NOTHING_DRAWN = { routes: [], chosen: 0, fastest: "", shortcut: null, marks: [], box: data.box };

const form = new TripForm(byId("trip"), update);
const asked = { query: null, controller: null };

async function update({ fits, insists = false, remembers = true }) {
  // Commas and colons need no escape, and a URL is easier to read with them.
  const query = form.query.toString().replace(/%2C|%3A/g, decodeURIComponent);
  if (query === asked.query && !insists) return;
  if (remembers && query !== location.search.slice(1)) {
    history.pushState(null, "", query ? `?${query}` : location.pathname);
  }
  asked.controller?.abort();
  const controller = new AbortController();
  Object.assign(asked, { query, controller });
  const rows = [...form.rows];
  form.summariseOptions();
  byId("result").setAttribute("aria-busy", true);
  try {
    show(rows, await ask("page/trip", query, controller.signal), fits);
  } catch (error) {
    if (controller.signal.aborted) return;
    asked.query = null;
    show([], { places: [], panel: "", legend: "", drawn: NOTHING_DRAWN }, false);
    byId("result").append(element("p", { className: "note", role: "alert", textContent: error.message }));
  }
  byId("result").setAttribute("aria-busy", false);
}

function show(rows, { places, panel, legend, drawn }, fits) {
  rows.forEach((row, number) => row.show(places[number]));
  // The server has escaped every name in these, and the page's policy runs no script from them.
  byId("result").innerHTML = panel;
  byId("legend").innerHTML = legend;
  Object.assign(data, drawn);
  loadRoutes();
  const isDone = Boolean(panel) || places.some((place) => place.error) || !places.length;
  byId("status").textContent = isDone ? "" : HINT;
  const ends = [rows[0], rows.at(-1)].map((row) => row?.text);
  document.title = routes.length ? `${ends.join(" to ")} · convroute` : "convroute";
  const spots = places.map((place) => place.at).filter(Boolean);
  if (routes.length) spots.forEach((at) => widen(everything, ...at, ...at));
  if (fits && routes.length) showAll();
  else if (fits && !spots.every((at) => overlap([...at, ...at], painter.sight ?? []))) {
    view.fit(spots.reduce((box, at) => widen(box, ...at, ...at), [...spots[0], ...spots[0]]));
  }
  revealResult();
}

// On a phone the form fills the panel, and the answer would lie out of sight below it.
function revealResult() {
  const main = document.querySelector("main");
  const figures = byId("result").querySelector(".figures, .note");
  const isEditing = byId("trip").contains(document.activeElement);
  if (figures && !isEditing && figures.getBoundingClientRect().bottom > innerHeight) {
    main.scrollTop += byId("result").getBoundingClientRect().top - main.getBoundingClientRect().top;
  }
}

function followAddress() {
  form.query = new URLSearchParams(location.search);
  update({ fits: true, insists: true, remembers: false });
}

let tapTimer = 0;
view.canvas.addEventListener("missed", ({ detail: at }) => {
  clearTimeout(tapTimer);
  tapTimer = setTimeout(() => form.putAt(at), DOUBLE_CLICK_MS);
});
view.canvas.addEventListener("dblclick", () => clearTimeout(tapTimer));
view.canvas.addEventListener("keydown", ({ key }) => key === "Enter" && form.putAt([view.x, view.y]));
view.canvas.addEventListener("painted", () => form.rows.forEach(({ pin }) => pin.moveTo(pin.at)));
view.canvas.ariaLabel += " Enter puts a place in the middle.";
view.canvas.role = "application";
// Letters typed in a field are not the map's keys.
byId("trip").addEventListener("keydown", (event) => event.stopPropagation());
addEventListener("popstate", followAddress);
byId("options").open = matchMedia("(min-width: 761px) and (min-height: 900px)").matches;
followAddress();
