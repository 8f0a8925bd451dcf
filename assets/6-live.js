// Live runs. The state stays here, and the server is asked for one short chunk at a time.
(() => {
  const { byId, post, pause } = hsmix;
  const WAITING = "Waiting for a turn: the server is busy with other people's runs.";
  const COMPILING = "The server's first run takes some seconds to prepare.";

  class LiveRun {
    constructor(kind, shape, fields) {
      Object.assign(this, { kind, shape, fields, settings: null, run: null, lines: [], running: false, turn: 0 });
    }

    sliderSettings() {
      return Object.fromEntries(this.fields.map((name) => [name, hsmix.query()[name]]));
    }

    get hasMoved() {
      return JSON.stringify(this.settings) !== JSON.stringify(this.sliderSettings());
    }

    message() {
      return { query: { ...hsmix.query(), ...this.settings }, run: this.run, ...hsmix.look() };
    }

    say(...more) {
      hsmix.writeLines(`${this.kind}-status`, "p", [...this.lines, ...more]);
      byId(`${this.kind}-status`).setAttribute("aria-busy", this.running);
      for (const button of document.querySelectorAll(`[data-run=${this.kind}][data-action=stop]`)) {
        button.disabled = !this.running;
      }
    }

    show(reply) {
      this.lines = reply.status;
      hsmix.setProps(`${this.kind}-graph`, { figure: reply.figure });
      this.say(...(reply.done ? ["Finished."] : []));
    }

    // Each change of course starts a new turn, and answers from an earlier turn are dropped.
    stop() {
      this.turn++;
      this.running = false;
      this.say();
    }

    reset() {
      Object.assign(this, { settings: this.sliderSettings(), run: null, lines: [] });
      if (this.kind === "simulate") hsmix.showParticles(null);
      this.stop();
      this.redraw();
    }

    async redraw() {
      const turn = this.turn;
      const reply = await post("live", () => ({ ...this.message(), kind: this.kind, advance: false }), 120000);
      if (turn === this.turn && !this.running) this.show(reply);
    }

    async start() {
      if (this.hasMoved) this.reset();
      const turn = ++this.turn;
      this.running = true;
      this.say();
      const slow = setTimeout(() => turn === this.turn && !this.run && this.say(COMPILING), 1000);
      try {
        await pause(150); // a slider may still be moving
        while (turn === this.turn) await this.step(turn, slow);
      } catch (error) {
        if (turn !== this.turn) return;
        this.stop();
        this.say(error.message);
      }
    }

    async step(turn, slow) {
      const reply = await post("live", () => ({ ...this.message(), kind: this.kind }), 120000);
      clearTimeout(slow);
      if (turn !== this.turn) return;
      if (reply.refused) {
        this.stop();
        return this.show({ status: [reply.refused], figure: reply.figure });
      }
      if (reply.waiting) {
        this.say(WAITING);
        return pause(200 + 400 * Math.random());
      }
      this.run = reply.run;
      if (reply.done) this.stop();
      this.show(reply);
      if (reply.picture) hsmix.showParticles(reply.picture);
      if (reply.point) hsmix.addResult(this.shape, reply.point);
      return pause(80); // leaves a gap in which a waiting run can take its turn
    }
  }

  const sample = new LiveRun("sample", "virial", ["d", "n", "n1", "alpha", "seed"]);
  const simulate = new LiveRun("simulate", "pressure", ["d", "alpha", "x1", "eta", "seed"]);
  hsmix.liveRuns = { "sample-graph": sample, "simulate-graph": simulate };

  document.addEventListener("click", async ({ target }) => {
    const { run, action } = target.dataset;
    if (!run) return;
    while (action === "start" && byId("page").dataset.busy !== "false") await pause(20); // a typed value comes first
    if (run === "sample") byId("sample-panel").classList.toggle("open", action !== "close");
    if (run === "sample" && action === "start") byId("sample-panel").scrollIntoView({ block: "nearest" });
    hsmix.liveRuns[`${run}-graph`][action === "close" ? "stop" : action]();
  });

  // A sample keeps to the point where it began. The simulation follows the sliders.
  let drawnFor = "";
  hsmix.listeners.push((state) => {
    if (byId("page").dataset.live === "off") return;
    const look = JSON.stringify([hsmix.look(), state.projector, state.models, state.pure, state.table]);
    if (simulate.hasMoved && state.view === "simulate") simulate.running ? simulate.start() : simulate.reset();
    if (look !== drawnFor) [sample, simulate].forEach((each) => each.settings && !each.running && each.redraw());
    drawnFor = look;
  });
})();
