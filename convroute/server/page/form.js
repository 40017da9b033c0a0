// The form: a row and a pin for each place, and the options. Its value is the query of a URL.

const element = (tag, properties) => Object.assign(document.createElement(tag), properties);

class PlaceRow {
  constructor(form, text) {
    this.item = byId("place").content.firstElementChild.cloneNode(true);
    [this.badge, this.input, this.remover, this.taken] = this.item.children;
    this.input.value = text;
    this.form = form;
    this.pin = new Pin(
      (at) => this.putAt(at),
      () => form.remove(this),
    );
    this.remover.addEventListener("click", () => {
      const number = form.rows.indexOf(this);
      form.remove(this);
      form.rows[Math.min(number, form.rows.length - 1)].input.focus();
    });
  }

  get text() {
    return this.input.value.trim();
  }

  label(badge, name) {
    this.badge.textContent = badge;
    this.input.setAttribute("aria-label", name);
    this.input.placeholder = `${name}: a name, or click the map`;
    this.remover.setAttribute("aria-label", `Remove: ${name}`);
    this.pin.label(badge, name);
  }

  putAt(at) {
    this.input.value = placeAt(at);
    this.pin.moveTo(at);
    this.form.onChange({ fits: false });
  }

  // What the server took the place for. Its words come from the map, so they are only ever text.
  show({ at = null, name, warnings = [], error, candidates = [] }) {
    if (!this.pin.isMoving) this.pin.moveTo(at);
    this.input.setAttribute("aria-invalid", Boolean(error));
    const notes = (error ? [error] : warnings).map((textContent) =>
      element("p", { className: "note", textContent }),
    );
    const choices = candidates.map(({ name, kind, lat, lon }) => {
      const twins = candidates.filter((other) => other.name.toLowerCase() === name.toLowerCase());
      const where = twins.length > 1 ? ` at ${lat.toFixed(3)},${lon.toFixed(3)}` : "";
      const button = element("button", { type: "button", textContent: name });
      button.append(element("span", { className: "quiet", textContent: ` · ${kind}${where}` }));
      button.addEventListener("click", () => {
        this.input.value = `${lat},${lon}`;
        this.input.focus();
        this.form.onChange({ fits: true });
      });
      return button;
    });
    this.taken.replaceChildren(name && name !== this.text ? name : "", ...notes, ...choices);
  }

  discard() {
    this.item.remove();
    this.pin.button.remove();
  }
}

class TripForm {
  constructor(form, onChange) {
    Object.assign(this, { form, onChange, rows: [], maxPlaces: Number(form.dataset.maxPlaces) });
    form.addEventListener("submit", (event) => {
      event.preventDefault();
      onChange({ fits: true, insists: true });
      this.rows.find((row) => !row.text)?.input.focus();
    });
    form.addEventListener("change", ({ target }) => onChange({ fits: target.type === "text" }));
    byId("add").addEventListener("click", () => {
      const row = new PlaceRow(this, "");
      this.rows.splice(-1, 0, row);
      this.rows.at(-1).item.before(row.item);
      this.#number();
      row.input.focus();
    });
    byId("reverse").addEventListener("click", () => {
      byId("places").append(...this.rows.reverse().map((row) => row.item));
      this.#number();
      onChange({ fits: false });
    });
    byId("clear").addEventListener("click", () => {
      this.#setPlaces(["", ""]);
      onChange({ fits: false });
    });
  }

  get query() {
    const { entries, levels } = this.form.elements;
    const query = new URLSearchParams();
    this.rows.forEach((row, number) => {
      const name = number === 0 ? "from" : number === this.rows.length - 1 ? "to" : "via";
      if (row.text || name === "via") query.append(name, row.text);
    });
    if (entries.value === "any") query.set("profile", "fastest");
    else if (entries.value !== "1") query.set("max_entries", entries.value);
    if (levels.value !== "2") query.set("levels", levels.value);
    const avoided = new FormData(this.form).getAll("exclude");
    if (avoided.length) query.set("exclude", avoided.join());
    return query;
  }

  set query(query) {
    const { entries, levels, exclude } = this.form.elements;
    const vias = query.getAll("via").slice(0, this.maxPlaces - 2);
    this.#setPlaces([query.get("from") ?? "", ...vias, query.get("to") ?? ""]);
    const limit = query.get("profile") === "fastest" ? "any" : (query.get("max_entries") ?? "1");
    entries.value = limit;
    if (!entries.value) entries.add(new Option(`At most ${limit}`, limit, false, true));
    levels.value = query.get("levels") === "3" ? "3" : "2";
    const avoided = (query.get("exclude") ?? "").split(",");
    for (const box of exclude) box.checked = avoided.includes(box.value);
  }

  // So that they are not forgotten while they are folded away.
  summariseOptions() {
    const { entries, levels } = this.form.elements;
    const avoided = [...this.form.querySelectorAll("input:checked")].map((box) => box.value);
    const words = [
      entries.value === "any" ? "fastest" : entries.value === "1" ? "" : `entries ≤ ${entries.value}`,
      levels.value === "2" ? "" : "3 levels",
      avoided.length ? `no ${avoided.join(", ")}` : "",
    ];
    byId("chosen").textContent = words.filter(Boolean).join(" · ");
  }

  // In the first empty row, or else as the destination.
  putAt(at) {
    (this.rows.find((row) => !row.text) ?? this.rows.at(-1)).putAt(at);
  }

  // The start and the destination always have a row.
  remove(row) {
    if (this.rows.length > 2) {
      this.rows.splice(this.rows.indexOf(row), 1);
      row.discard();
      this.#number();
    } else row.input.value = "";
    this.onChange({ fits: false });
  }

  #setPlaces(texts) {
    this.rows.forEach((row) => row.discard());
    this.rows = texts.map((text) => new PlaceRow(this, text));
    byId("places").append(...this.rows.map((row) => row.item));
    this.#number();
  }

  #number() {
    this.rows.forEach((row, number) => {
      if (number === 0) row.label("A", "From");
      else if (number === this.rows.length - 1) row.label("B", "To");
      else row.label(number, `Stop ${number}`);
    });
    byId("add").disabled = this.rows.length >= this.maxPlaces;
  }
}
