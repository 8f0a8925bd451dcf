// The points that only this browser has: results of its live runs, and the user's files.
(() => {
  const { byId, post } = hsmix;
  const MAX_BYTES = 2 * 1024 * 1024, MAX_RUN_POINTS = 200, STORE = "hsmix-runs-1";
  const files = {}; // by shape: { name, content, settings, points }
  let runs = { virial: [], pressure: [] };
  try {
    runs = JSON.parse(sessionStorage.getItem(STORE)) ?? runs;
  } catch {
    // Storage is off limits in some frames. The points then last until the page is reloaded.
  }

  function saveRuns() {
    try {
      sessionStorage.setItem(STORE, JSON.stringify(runs));
    } catch {
      // As above.
    }
    hsmix.refresh();
  }

  const pointsOf = (shape) => [...runs[shape], ...(files[shape]?.points ?? [])];
  const near = (value, text) => Math.abs(value - Number(text)) < 1e-6;
  const settings = () => new URLSearchParams({ pure: hsmix.state.pure, table: hsmix.state.table }).toString();

  Object.assign(hsmix, {
    hasOwnPoints: () => pointsOf("virial").length + pointsOf("pressure").length > 0,

    // Only what the plots will show travels with a request.
    ownPoints: ({ d, n, alpha, x1 }) => ({
      virials: pointsOf("virial").filter((point) => near(point[0], d) && near(point[1] + point[2], n)),
      pressures: pointsOf("pressure").filter((point) => near(point[0], d) && near(point[1], alpha) && near(point[2], x1)),
    }),

    // A result replaces an earlier one for the same state.
    addResult(shape, point) {
      const others = runs[shape].filter((other) => String(other.slice(0, 4)) !== String(point.slice(0, 4)));
      runs[shape] = [...others.slice(1 - MAX_RUN_POINTS), point];
      saveRuns();
    },

    compareFile: ({ name, content }, format = "html") =>
      post(`compare?${settings()}&${new URLSearchParams({ name, format })}`, () => content, 60000),
    file: (shape) => files[shape],
  });

  async function load(file, isNew) {
    file.settings = settings();
    const reply = await hsmix.compareFile(file);
    if (reply.refused) throw new Error(reply.refused);
    if (!isNew && files[reply.shape] !== file) return; // removed or replaced meanwhile
    files[reply.shape] = Object.assign(file, { points: reply.points });
    byId(`file-${reply.shape}`).innerHTML = reply.html; // escaped by the server
    if (isNew) byId(`file-${reply.shape}`).querySelector("[data-set]").click(); // go to its first point
  }

  async function read(chosen) {
    const problems = [];
    for (const file of chosen) {
      try {
        if (file.size > MAX_BYTES) throw new Error(`${file.name} was not read: it is larger than the limit of 2 MB.`);
        await load({ name: file.name, content: new Blob([await file.arrayBuffer()]) }, true);
      } catch (error) {
        problems.push(error.message);
      }
    }
    byId("file-message").textContent = problems.join(" ");
    hsmix.set({ view: "explore" });
    if (problems.length) setTimeout(() => byId("own-data").scrollIntoView({ block: "center" }), 300);
  }

  const picker = Object.assign(document.createElement("input"), { type: "file", multiple: true, hidden: true });
  picker.addEventListener("change", async () => {
    await read([...picker.files]);
    picker.value = "";
  });
  document.body.append(picker);
  document.addEventListener("dragover", (event) => event.preventDefault());
  document.addEventListener("drop", (event) => {
    if (!event.dataTransfer.files.length) return;
    event.preventDefault();
    read([...event.dataTransfer.files]);
  });
  document.addEventListener("click", ({ target }) => {
    if (target.id === "choose-file") picker.click();
    if (target.id !== "forget") return;
    for (const shape of Object.keys(runs)) {
      runs[shape] = [];
      delete files[shape];
      byId(`file-${shape}`).replaceChildren();
    }
    byId("file-message").textContent = "";
    saveRuns();
  });

  hsmix.listeners.push(() => {
    byId("forget").disabled = !hsmix.hasOwnPoints();
    for (const file of Object.values(files)) {
      if (file.settings !== settings()) load(file, false).catch((error) => hsmix.notify([error.message]));
    }
  });
})();
