// The choices, and every button or link that sets some of the controls.
import { addToHistory } from "./address.js";
import { complain } from "./boxes.js";
import { all, byId, focusOn, notify, onClick, pause, setAttribute } from "./dom.js";
import { onShown, set, wantedValue } from "./view.js";

/** @type {Record<string, string>} the approximations that the user left in some views, by those that they open with */
const modelsLeft = {};

/** @param {unknown} view */
const openingModels = (view) => byId(`view-${view}`)?.dataset.models;

/**
 * Views that open with different approximations each keep their own choice.
 * @param {unknown} view the one that is being entered
 */
function modelsFor(view) {
  const left = openingModels(wantedValue("view"));
  const entered = openingModels(view);
  if (!left || !entered || left === entered) return {};
  modelsLeft[left] = wantedValue("models");
  return { models: modelsLeft[entered] ?? entered };
}

/** @param {Record<string, unknown>} changes */
export function change(changes) {
  for (const name of Object.keys(changes)) complain(name, "");
  return set({ ...modelsFor(changes.view), ...changes });
}

onShown(({ state, has_table }) => {
  setAttribute(byId("projector"), "aria-pressed", Boolean(state.projector));
  setAttribute(byId("to-own-sizes"), "aria-pressed", has_table);
  all("[data-control=width]")[0].classList.toggle("overridden", has_table);
  for (const tab of all(".tab")) setAttribute(tab, "aria-current", tab.dataset.view === state.view);
  for (const button of all("[data-choice]")) {
    const { choice = "", value = "" } = button.dataset;
    const isIdle = button.hasAttribute("aria-disabled") || (choice === "sizes" && has_table);
    setAttribute(button, "aria-pressed", !isIdle && [state[choice]].flat().map(String).includes(value));
  }
});

onClick("[data-choice]:not([aria-disabled])", ({ dataset: { choice = "", value = "" } }) => {
  if (choice === "sizes") return change({ sizes: value, diameters: "", fractions: "" });
  if (choice !== "models") return change({ [choice]: value });
  const models = new Set((wantedValue("models") ?? "").split(","));
  if (!models.delete(value)) models.add(value);
  return change({ models: [...models] });
});

/**
 * Theory grows while its formulas are typeset, so this keeps at it for a moment, or until the user scrolls.
 * @param {string} id
 */
export async function scrollToId(id) {
  const [target, isProse] = [byId(id), Boolean(byId(id)?.closest("#view-theory"))];
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView({ block: isProse ? "start" : "nearest" });
  let isWanted = isProse;
  const giveUp = () => {
    isWanted = false;
  };
  for (const type of ["wheel", "pointerdown", "keydown"]) addEventListener(type, giveUp, { once: true });
  for (let tries = 0; isWanted && target.checkVisibility() && tries < 40; tries++) {
    target.scrollIntoView({ block: "start" });
    await pause(100);
  }
}

/**
 * Jump to the settings that a button names. Back undoes that.
 * @param {HTMLElement} setter
 */
export async function follow(setter) {
  const changes = [...new URLSearchParams(setter.dataset.set)];
  if (changes.some(([name, value]) => wantedValue(name) !== value)) addToHistory();
  if (setter.dataset.notice) notify([setter.dataset.notice]);
  const target = setter.closest("[data-scroll]")?.getAttribute("data-scroll");
  await change(Object.fromEntries(changes));
  if (target) scrollToId(target);
}

onClick("[data-set], tr", (element) => {
  const setter = element.matches("tr") ? element.querySelector(".link[data-set]") : element;
  if (setter instanceof HTMLElement) follow(setter);
});

onClick("[data-scroll-to]", ({ dataset: { scrollTo = "" } }) => {
  scrollToId(scrollTo);
  focusOn(byId(scrollTo));
});
onClick("#skip", (_, event) => {
  event.preventDefault();
  focusOn(all(".view.current")[0]);
});
onClick("#projector", (button) => change({ projector: button.getAttribute("aria-pressed") !== "true" }));
onClick("#dismiss", () => {
  notify([]);
  focusOn(all(".view.current")[0]);
});

// The Scoreboard's grid is one tab stop, and the arrow keys move within it.
document.addEventListener("keydown", (event) => {
  const cell = /** @type {Element} */ (event.target).closest?.(".grid td");
  const move = { ArrowLeft: [0, -1], ArrowRight: [0, 1], ArrowUp: [-1, 0], ArrowDown: [1, 0] }[event.key];
  if (!(cell instanceof HTMLTableCellElement) || !move) return;
  event.preventDefault();
  const row = /** @type {HTMLTableRowElement} */ (cell.parentElement);
  const next = cell
    .closest("table")
    ?.rows[row.rowIndex + move[0]]?.cells[cell.cellIndex + move[1]]?.querySelector("button");
  if (!next) return;
  cell.querySelector("button")?.setAttribute("tabindex", "-1");
  next.tabIndex = 0;
  next.focus();
});
