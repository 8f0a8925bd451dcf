// The address bar, which always holds the view, and where each view is scrolled to.
import { notify, onClick } from "./dom.js";
import { onShown, shown } from "./view.js";

/** @type {Record<string, number>} by view */
const scrolled = {};
let [view, timer] = ["", 0];

const link = () => new URL(`?${shown.query}`, location.href).href;

addEventListener("scroll", () => {
  if (document.documentElement.dataset.view === view) scrolled[view] = scrollY;
});

onShown(({ state }) => {
  if (view && view !== state.view) scrollTo(0, state.view === "explore" ? 0 : (scrolled[String(state.view)] ?? 0));
  view = String(state.view);
  clearTimeout(timer);
  timer = setTimeout(() => history.replaceState(null, "", link()), 150);
});

onClick("#copy-link", async (button) => {
  try {
    await navigator.clipboard.writeText(link());
    button.textContent = "Copied";
    setTimeout(() => button.replaceChildren("Copy link"), 1500);
  } catch {
    notify([`Copy this link: ${link()}`]); // no clipboard over plain HTTP, or inside a frame
  }
});
