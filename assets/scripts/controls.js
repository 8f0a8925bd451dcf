// The choices, and every button or link that sets some of the controls.
import { addToHistory } from "./address.js";
import { complain } from "./boxes.js";
import { all, byId, focusOn, notify, onClick, pause, setFlag } from "./dom.js";
import { onShown, set, wantedValue } from "./view.js";

const SCROLL_TRIES = 40;
const SCROLL_EVERY_MS = 100;
const GRID_MOVES = /** @type {Record<string, {down: number, across: number} | undefined>} */ ({
  ArrowLeft: { down: 0, across: -1 },
  ArrowRight: { down: 0, across: 1 },
  ArrowUp: { down: -1, across: 0 },
  ArrowDown: { down: 1, across: 0 },
});

/**
 * The user's last choice of approximations in each group of views.
 * Views that open with the same approximations form a group. Its key lists those, as in "SYH,BMCSL,SP".
 * @type {Record<string, string>}
 */
const chosenModels = {};

/** @param {unknown} view */
const openingModels = (view) => byId(`view-${view}`)?.dataset.models;

/**
 * The change of approximations that goes with entering a view, if any. The choice in the view that is left is kept.
 * @param {unknown} view
 */
function modelsFor(view) {
  const groupLeft = openingModels(wantedValue("view"));
  const groupEntered = openingModels(view);
  if (!groupLeft || !groupEntered || groupLeft === groupEntered) return {};
  chosenModels[groupLeft] = wantedValue("models");
  return { models: chosenModels[groupEntered] ?? groupEntered };
}

/**
 * Change some settings, and clear the complaints under their boxes. Resolves when the page shows them.
 * @param {Record<string, unknown>} changes
 */
export function change(changes) {
  for (const name of Object.keys(changes)) complain(name, "");
  return set({ ...modelsFor(changes.view), ...changes });
}

onShown(({ state, has_table }) => {
  for (const button of all("[data-switch]")) {
    setFlag(button, "aria-pressed", Boolean(state[button.dataset.switch ?? ""]));
  }
  setFlag(byId("to-own-sizes"), "aria-pressed", has_table);
  all("[data-control=width]")[0].classList.toggle("overridden", has_table);
  for (const tab of all(".tab")) setFlag(tab, "aria-current", tab.dataset.view === state.view);
  for (const button of all("[data-choice]")) {
    const { choice = "", value = "" } = button.dataset;
    const isOverriddenByTable = choice === "sizes" && has_table;
    const isInEffect = !button.hasAttribute("aria-disabled") && !isOverriddenByTable;
    const chosenValues = [state[choice]].flat().map(String); // a setting has one value, or a list of them
    setFlag(button, "aria-pressed", isInEffect && chosenValues.includes(value));
  }
});

onClick("[data-choice]:not([aria-disabled])", ({ dataset: { choice = "", value = "" } }) => {
  if (choice === "sizes") return change({ sizes: value, diameters: "", fractions: "" });
  if (choice !== "models") return change({ [choice]: value });
  const models = new Set((wantedValue("models") ?? "").split(","));
  if (models.has(value)) models.delete(value);
  else models.add(value);
  return change({ models: [...models] });
});

/**
 * Scroll to an element. Theory grows while its formulas are typeset, so there this keeps at it for a moment,
 * or until the user takes over.
 * @param {string} id
 */
export async function scrollToId(id) {
  const target = byId(id);
  const isInTheory = Boolean(target?.closest("#view-theory"));
  target?.closest("details")?.setAttribute("open", "");
  target?.scrollIntoView({ block: isInTheory ? "start" : "nearest" });

  let keepsScrolling = isInTheory;
  const giveUp = () => {
    keepsScrolling = false;
  };
  for (const type of ["wheel", "pointerdown", "keydown"]) addEventListener(type, giveUp, { once: true });
  for (let tries = 0; tries < SCROLL_TRIES; tries++) {
    if (!keepsScrolling || !target.checkVisibility()) return;
    target.scrollIntoView({ block: "start" });
    await pause(SCROLL_EVERY_MS);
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

// A click anywhere on a row of a table follows the row's link.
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
onClick("[data-switch]", (button) => {
  const isOn = button.getAttribute("aria-pressed") === "true";
  return change({ [button.dataset.switch ?? ""]: !isOn });
});
onClick("#dismiss", () => {
  notify([]);
  focusOn(all(".view.current")[0]);
});

// The Scoreboard's grid is one tab stop, and the arrow keys move within it.
document.addEventListener("keydown", (event) => {
  const cell = /** @type {Element} */ (event.target).closest?.(".grid td");
  const move = GRID_MOVES[event.key];
  if (!(cell instanceof HTMLTableCellElement) || !move) return;
  event.preventDefault();
  const row = /** @type {HTMLTableRowElement} */ (cell.parentElement);
  const nextRow = cell.closest("table")?.rows[row.rowIndex + move.down];
  const nextCell = nextRow?.cells[cell.cellIndex + move.across];
  const next = nextCell?.querySelector("button");
  if (!next) return;
  cell.querySelector("button")?.setAttribute("tabindex", "-1");
  next.tabIndex = 0;
  next.focus();
});
