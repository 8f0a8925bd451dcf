// The state of the view: controls and URL in, panels out. One request is in flight, and the newest values win.
(() => {
  const { byId, setProps, post, writeLines } = hsmix;
  const SLIDERS = ["d", "n", "alpha", "x1", "eta"];
  const looks = { dark: matchMedia("(prefers-color-scheme: dark)"), narrow: matchMedia("(max-width: 640px)") };

  // What the user asked for. It can exceed what is shown: η comes back when d allows it again.
  let wanted = Object.fromEntries([...new URLSearchParams(location.search)].slice(0, 40));
  let fromLink = true;
  let ranges = {};
  let busy = false, stale = false, urlTimer, query = "", scrollTarget = "";
  const keys = {}; // of the panels on show
  const values = {}; // of the controls, by id
  const scrolled = {}; // how far, by view
  const sent = {}; // the last content of each element

  Object.assign(hsmix, {
    state: null,
    listeners: [], // called with each new state
    look: () => ({ dark: looks.dark.matches, narrow: looks.narrow.matches }),
    query: () => Object.fromEntries(new URLSearchParams(query)),
    // A slider's value while a newer request than the last answer is on its way.
    latest: (name) => (stale ? values[`slider-${name}`] : undefined),
    notify: (texts) => writeLines("notices", "li", texts),
    refresh,
    set(changes) {
      for (const [name, value] of Object.entries(changes)) {
        wanted[name] = String(value);
        if (byId(`message-${name}`)) complain(name, "");
      }
      refresh();
    },
  });

  function show(id, value) {
    if (!(id in values) || values[id] === value) return;
    values[id] = value;
    setProps(id, { value });
  }

  function complain(name, text) {
    byId(`message-${name}`).textContent = text;
    byId(`box-${name}`).setAttribute("aria-invalid", Boolean(text));
  }

  function typed(name, text) {
    if (!ranges[name]) return;
    const [min, max, step] = ranges[name];
    const plain = String(text ?? "").trim().replace(",", ".").replace("−", "-");
    const value = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain) ? Number(plain) : NaN;
    if (value >= min && value <= max && (step !== 1 || Number.isInteger(value))) hsmix.set({ [name]: value });
    else complain(name, `Enter ${step === 1 ? "a whole number" : "a number"} from ${min} to ${max}.`);
  }

  async function refresh() {
    stale = true;
    if (busy) return;
    busy = true;
    byId("page").dataset.busy = "true";
    try {
      while (stale) {
        let asked;
        const reply = await post("view", () => {
          stale = false;
          asked = { ...wanted };
          return { query: asked, from_link: fromLink, have: keys, ...hsmix.look(), ...hsmix.ownPoints(asked) };
        });
        apply(reply, asked);
        await new Promise((resolve) => (document.hidden ? resolve() : requestAnimationFrame(resolve)));
      }
    } catch (error) {
      hsmix.notify([error.message]);
    } finally {
      busy = false;
      byId("page").dataset.busy = "false";
    }
  }

  function apply(reply, asked) {
    const { state } = reply;
    const untouched = Object.keys(state).filter((name) => wanted[name] === asked[name]);
    ({ ranges, query } = reply);
    if (fromLink || reply.notices.length) {
      hsmix.notify(reply.notices);
      const touched = Object.entries(wanted).filter(([name]) => name in state && !untouched.includes(name));
      wanted = { ...hsmix.query(), ...Object.fromEntries(touched) };
      if (fromLink) stale ||= hsmix.hasOwnPoints();
      fromLink = false;
    }
    const viewChanged = hsmix.state && hsmix.state.view !== state.view;
    if (viewChanged) scrolled[hsmix.state.view] = scrollY;
    hsmix.state = state;
    Object.assign(document.documentElement.dataset, { view: state.view, projector: state.projector });
    byId("projector").setAttribute("aria-pressed", state.projector);
    for (const tab of document.querySelectorAll(".tab")) tab.setAttribute("aria-current", tab.dataset.view === state.view);

    for (const [name, [key, updates]] of Object.entries(reply.panels)) {
      keys[name] = key;
      for (const [id, update] of Object.entries(updates)) fill(id, update);
    }
    for (const button of document.querySelectorAll("[data-choice]")) {
      const chosen = [state[button.dataset.choice]].flat().map(String);
      button.setAttribute("aria-pressed", chosen.includes(button.dataset.value));
    }
    for (const name of untouched) {
      show(`slider-${name}`, state[name]);
      // Text that is being typed, or that was refused, stays until it is replaced.
      if (!byId(`message-${name}`)?.textContent) show(`box-${name}`, String(state[name]));
    }
    clearTimeout(urlTimer);
    urlTimer = setTimeout(() => history.replaceState(null, "", `?${query}`), 150);
    if (scrollTarget && !stale) byId(scrollTarget).scrollIntoView({ block: "center" });
    else if (viewChanged) scrollTo(0, state.view === "explore" ? 0 : (scrolled[state.view] ?? 0));
    if (!stale) scrollTarget = "";
    hsmix.listeners.forEach((listener) => listener(state));
  }

  function fill(id, update) {
    const text = typeof update === "string" ? update : JSON.stringify(update);
    if (sent[id] === text) return;
    sent[id] = text;
    if (typeof update === "string") byId(id).innerHTML = update; // escaped by the server
    else setProps(id, update);
  }

  async function copyLink(button) {
    const link = new URL(`?${query}`, location.href).href;
    try {
      await navigator.clipboard.writeText(link);
      button.textContent = "Copied";
      setTimeout(() => (button.textContent = "Copy link"), 1500);
    } catch {
      hsmix.notify([`Copy this link: ${link}`]); // no clipboard over plain HTTP, or inside a frame
    }
  }

  function choose({ choice, value }) {
    if (choice !== "models") return hsmix.set({ [choice]: value });
    const models = new Set((wanted.models ?? "").split(","));
    if (!models.delete(value)) models.add(value);
    hsmix.set({ models: [...models] });
  }

  function clicked({ target }) {
    const setter = target.closest("[data-set]") ?? target.closest("tr")?.querySelector("[data-set]");
    if (setter) {
      scrollTarget = setter.dataset.scroll ?? (setter.closest("#file-virial, #file-pressure") ? "virial-graph" : "");
      if (setter.dataset.notice) hsmix.notify([setter.dataset.notice]);
      hsmix.set(Object.fromEntries(new URLSearchParams(setter.dataset.set)));
    }
    if (target.dataset.choice) choose(target.dataset);
    if (target.id === "projector") hsmix.set({ projector: target.getAttribute("aria-pressed") !== "true" });
    if (target.id === "copy-link") copyLink(target);
    if (target.id === "dismiss") hsmix.notify([]);
    closeMenus((menu) => !menu.contains(target) || target.closest("button"));
  }

  function closeMenus(shouldClose) {
    for (const menu of document.querySelectorAll(".menu[open]")) {
      if (!shouldClose(menu)) continue;
      if (menu.contains(document.activeElement)) menu.querySelector("summary").focus({ preventScroll: true });
      menu.open = false;
    }
  }

  // A press on a mark for data goes to its exact value, not to the nearest step under the pointer.
  function pressed(event) {
    const value = event.target.closest(".dash-slider-mark")?.style.getPropertyValue("--data");
    if (!value) return;
    event.stopPropagation();
    if (event.type === "pointerdown") hsmix.set({ [event.target.closest("[id^=slider-]").id.split("-")[1]]: value });
  }

  // The sliders load late, and their thumbs come with no name for a screen reader.
  function nameThumbs() {
    const thumbs = SLIDERS.map((name) => byId(`slider-${name}`)?.querySelector("[role=slider]"));
    if (!thumbs.every(Boolean)) return setTimeout(nameThumbs, 50);
    thumbs.forEach((thumb, index) => thumb.setAttribute("aria-label", byId(`label-${SLIDERS[index]}`).textContent));
  }

  function start() {
    if (!byId("page")) return setTimeout(start, 10);
    document.addEventListener("click", clicked);
    for (const type of ["pointerdown", "mousedown", "click"]) document.addEventListener(type, pressed, true);
    document.addEventListener("keydown", ({ key }) => key === "Escape" && closeMenus(() => true));
    Object.values(looks).forEach((look) => look.addEventListener("change", refresh));
    nameThumbs();
    refresh();
    watchServer();
  }

  // So that a page left alone also notices when the server has gone.
  async function watchServer() {
    if (!document.hidden && hsmix.state) await post("ping", () => ({})).catch(() => {});
    setTimeout(watchServer, 5000);
  }

  window.dash_clientside = Object.assign(window.dash_clientside ?? {}, {
    hsmix: {
      controlsChanged() {
        const starting = Object.keys(values).length === 0;
        for (const { id, value } of dash_clientside.callback_context.inputs_list) {
          if (values[id] === value) continue;
          values[id] = value;
          if (starting) continue;
          const [kind, name] = id.split("-");
          if (kind === "box") {
            typed(name, value);
          } else {
            hsmix.set({ [name]: value });
            hsmix.moveCursor(name, value);
          }
        }
        if (starting) start();
      },
    },
  });
})();
