// The sliders, their boxes, the choices, and every button that sets some of them.
import { all, byId, notify, onClick } from "./dom.js";
import { moveCursors, onPlotClick } from "./plots.js";
import { markedValue, setProps, watchThumb } from "./vendor.js";
import { foresee, onShown, refresh, set, shown, wantedValue } from "./view.js";

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;
/** @type {Record<string, number>} */
const ARROWS = { ArrowLeft: -1, ArrowDown: -1, ArrowRight: 1, ArrowUp: 1 };

/** @type {Record<string, unknown>} by the control's id */
const values = {};

/**
 * @param {string} name
 * @param {string} text
 */
function complain(name, text) {
  if (!byId(`message-${name}`) || byId(`message-${name}`).textContent === text) return;
  byId(`message-${name}`).textContent = text;
  byId(`box-${name}`).setAttribute("aria-invalid", String(Boolean(text)));
}

/** @param {Record<string, unknown>} changes */
function change(changes) {
  for (const name of Object.keys(changes)) complain(name, "");
  return set(changes);
}

/**
 * @param {string} name
 * @param {unknown} text
 */
function typed(name, text) {
  if (!shown) return;
  const { min, max, step } = shown.ranges[name];
  const plain = String(text ?? "")
    .trim()
    .replace(",", ".")
    .replace("−", "-");
  const value = NUMBER.test(plain) ? Number(plain) : Number.NaN;
  if (value >= min && value <= max && (step !== 1 || Number.isInteger(value))) change({ [name]: value });
  else complain(name, `Enter ${step === 1 ? "a whole number" : "a number"} from ${min} to ${max}.`);
}

/** @param {{id: string, value: string | number}[]} boxes */
export function boxesChanged(boxes) {
  for (const { id, value } of boxes) {
    const hasChanged = id in values && values[id] !== value;
    values[id] = value;
    if (hasChanged) typed(id.replace("box-", ""), value);
  }
}

/**
 * @param {string} name
 * @param {number} value
 */
function slid(name, value) {
  if (values[`slider-${name}`] === value) return;
  values[`slider-${name}`] = value;
  change({ [name]: value });
  moveCursors(name, value);
}

/** @param {Element} element */
const sliderOf = (element) => element.closest("[id^=slider-]")?.id.replace("slider-", "") ?? "";

/**
 * Where so many steps would take a thumb, if it is one and they stay in its range.
 * @param {Element} thumb
 * @param {number[]} counts
 */
function stepped(thumb, counts) {
  const step = thumb.matches("[role=slider]") && shown?.ranges[sliderOf(thumb)]?.step;
  if (!step) return [];
  const [now, min, max] = ["now", "min", "max"].map((part) => Number(thumb.getAttribute(`aria-value${part}`)));
  return counts
    .map((count) => Number((min + step * Math.round((now - min) / step + count)).toPrecision(10)))
    .filter((value) => value >= min && value <= max);
}

/**
 * @param {Element} thumb
 * @param {number[]} counts
 */
const foreseeSteps = (thumb, counts) =>
  foresee(stepped(thumb, counts).map((value) => ({ [sliderOf(thumb)]: String(value) })));

/**
 * An arrow key's step is asked for before Dash moves the thumb, and the steps from there as soon as that is drawn.
 * @param {KeyboardEvent} event
 */
function stepAhead({ target, key, shiftKey }) {
  const thumb = /** @type {Element} */ (target);
  const [next] = shiftKey || !(key in ARROWS) ? [] : stepped(thumb, [ARROWS[key]]);
  if (next === undefined) return;
  foreseeSteps(thumb, [2 * ARROWS[key], 0]);
  slid(sliderOf(thumb), next);
}

/** @param {FocusEvent} event */
function expectKeys({ target }) {
  const thumb = /** @type {Element} */ (target);
  if (!shown || !thumb.matches("[role=slider]:focus-visible")) return;
  foreseeSteps(thumb, [1, -1]);
  refresh();
}

document.addEventListener("focusin", expectKeys);
document.addEventListener("keydown", stepAhead, true);

/**
 * @param {string} id
 * @param {unknown} value
 */
function show(id, value) {
  const exists = byId(id.replace("slider-", "label-")); // a slider loads later than its label
  if (!exists || values[id] === value) return;
  values[id] = value;
  setProps(id, { value });
}

/**
 * @param {HTMLElement} element
 * @param {string} attribute
 * @param {boolean} isOn
 */
function mark(element, attribute, isOn) {
  if (element.getAttribute(attribute) !== String(isOn)) element.setAttribute(attribute, String(isOn));
}

onShown(({ state, share, ranges }, settled) => {
  mark(byId("projector"), "aria-pressed", Boolean(state.projector));
  for (const tab of all(".tab")) mark(tab, "aria-current", tab.dataset.view === state.view);
  for (const button of all("[data-choice]")) {
    const { choice = "", value = "" } = button.dataset;
    mark(button, "aria-pressed", !button.closest(".overridden") && [state[choice]].flat().map(String).includes(value));
  }
  if (settled.includes("share") && !(Math.abs(Number(values["slider-share"]) - share) < 0.004))
    show("slider-share", share);
  for (const name of settled.filter((name) => name in state)) {
    show(`slider-${name}`, name === "alpha" ? Math.max(Number(state.alpha), ranges.alpha.step) : state[name]);
    moveCursors(name, Number(state[name]));
    // Text that was refused stays until it is replaced.
    if (!byId(`message-${name}`)?.textContent) show(`box-${name}`, String(state[name]));
  }
});

onClick("[data-choice]", ({ dataset: { choice = "", value = "" } }) => {
  if (choice !== "models") return change({ [choice]: value });
  const models = new Set((wantedValue("models") ?? "").split(","));
  if (!models.delete(value)) models.add(value);
  return change({ models: [...models] });
});

/** @param {HTMLElement} setter */
export async function follow(setter) {
  const { set: query, notice, scroll } = setter.dataset;
  const target = scroll ?? /** @type {HTMLElement | null} */ (setter.closest("[data-scroll]"))?.dataset.scroll;
  if (notice) notify([notice]);
  await change(Object.fromEntries(new URLSearchParams(query)));
  if (target) byId(target).scrollIntoView({ block: "center" });
}

onClick("[data-set], tr", (element) => {
  const setter = element.matches("tr") ? element.querySelector(".link[data-set]") : element;
  if (setter instanceof HTMLElement) follow(setter);
});
onClick("#projector", (button) => change({ projector: button.getAttribute("aria-pressed") !== "true" }));
onPlotClick(change);
onClick("#dismiss", () => notify([]));

/**
 * A press on a mark for data goes to its exact value, not to the nearest step under the pointer.
 * @param {Event} event
 */
function pressed(event) {
  const target = /** @type {Element} */ (event.target);
  const value = markedValue(target);
  if (!value) return;
  event.stopPropagation();
  if (event.type === "pointerdown") change({ [sliderOf(target)]: value });
}

for (const type of ["pointerdown", "mousedown", "click"]) document.addEventListener(type, pressed, true);

export function watchSliders() {
  for (const label of all("[id^=label-]")) {
    const name = label.id.replace("label-", "");
    watchThumb(label.parentElement ?? label, label.textContent ?? "", (value) => slid(name, value));
  }
}
