// The cursors at α and η. Each is a line laid over its plot, so that moving it redraws nothing.
(() => {
  const GRAPHS = { alpha: "virial-graph", eta: "eos-graph" };
  const places = {};
  const watched = new WeakSet();

  function draw(name) {
    const plot = hsmix.byId(GRAPHS[name])?.querySelector(".js-plotly-plot");
    if (!plot?._fullLayout) return setTimeout(() => draw(name), 100); // Plotly is still loading
    if (!watched.has(plot)) {
      watched.add(plot);
      plot.on("plotly_afterplot", () => draw(name));
    }
    const { xaxis, _size: size } = plot._fullLayout;
    const left = xaxis.visible ? xaxis.l2p(places[name]) : -1;
    Object.assign(hsmix.byId(`${GRAPHS[name]}-cursor`).style, {
      display: left >= 0 && left <= size.w ? "block" : "none",
      left: `${size.l + left}px`,
      top: `${size.t}px`,
      height: `${size.h}px`,
    });
  }

  hsmix.moveCursor = (name, value) => {
    if (!(name in GRAPHS)) return;
    places[name] = value;
    draw(name);
  };
  hsmix.listeners.push((state) => Object.keys(GRAPHS).forEach((name) => hsmix.moveCursor(name, hsmix.latest(name) ?? state[name])));
})();
