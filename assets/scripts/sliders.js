// The sliders' values: where each thumb stands, with its box and its cursor. drags.js moves them by hand.
// Most sliders are Dash's. Those beside Theory's figures are plain ones.
import { complain, onTyped, showInBox } from "./boxes.js";
import { all, announce, bringIntoView, byId, nearestOf, ONE_COLUMN } from "./dom.js";
import { moveCursors, onPlotClick } from "./plots.js";
import { isSetting } from "./settings.js";
import { nameThumb, placeThumb, setProps } from "./vendor.js";
import { isShareWanted, onShown, set, shown, slide } from "./view.js";

const ANNOUNCE_MS = 500; // of rest, after which a screen reader is told the answers
const SAME_SHARE = 0.004; // x1 is rounded to three digits, which shifts the share by less than this
const STEP_DIGITS = 10; // few enough to drop a rounding error, as in 3 × 0.1 = 0.30000000000000004

/** @type {Record<string, number>} where each thumb stands */
const values = {};
/** @type {Record<string, number>} what Dash was last told of each */
const toldToDash = {};
let announceTimer = 0;

/** @param {string} name */
export const valueOfSlider = (name) => values[name];

/**
 * The name of the slider that an element is part of, or "".
 * @param {EventTarget | null} target
 */
export function sliderOf(target) {
  const holder = target instanceof Element ? target.closest("[id^=slider-], [data-range]") : null;
  if (!(holder instanceof HTMLElement)) return "";
  return holder.dataset.range ?? holder.id.replace("slider-", "");
}

/**
 * The slider's first and last step. The first is the least whole multiple of the step in its range:
 * α's is 0.01, though a typed value or a link may be lower.
 * @param {string} name
 */
export function endsOf(name) {
  const { min, max, step } = shown.ranges[name];
  return { low: Math.ceil(min / step) * step, high: max };
}

/**
 * The nearest step of a slider.
 * @param {string} name
 * @param {number} value
 */
export function nearestStep(name, value) {
  const { step } = shown.ranges[name];
  const { low, high } = endsOf(name);
  const within = Math.min(Math.max(value, low), high);
  const onStep = Math.round(within / step) * step;
  return Number(onStep.toPrecision(STEP_DIGITS));
}

/**
 * On a narrow screen, bring into view the nearest of the cards that this slider changes.
 * @param {string} name
 */
export function reveal(name) {
  if (!ONE_COLUMN.matches) return;
  const distance = (/** @type {HTMLElement} */ card) =>
    Math.abs(card.getBoundingClientRect().top - byId("bar").offsetHeight);
  const movedCards = all(`.view.current [data-moved-by~=${name}]`);
  const nearest = nearestOf(movedCards, distance);
  if (nearest) bringIntoView(nearest);
}

/**
 * Show a slider's value by its thumb, its plain sliders, its box and its cursors.
 * @param {string} name
 * @param {number} value
 */
function showValue(name, value) {
  const { low, high } = endsOf(name);
  values[name] = Math.max(value, low);
  const along = (values[name] - low) / (high - low);
  placeThumb(name, values[name], along);
  const plainSliders = /** @type {HTMLInputElement[]} */ (all(`[data-range=${name}] input`));
  for (const input of plainSliders) {
    input.value = String(value);
    input.nextElementSibling?.replaceChildren(String(value));
  }
  showInBox(name, value);
  moveCursors(name, value);
}

/**
 * Move a slider as the user has asked, and the view with it.
 * @param {string} name
 * @param {number} value
 */
export function moveSlider(name, value) {
  if (values[name] === value) return;
  complain(name, "");
  showValue(name, value);
  slide(name, value);
}

/**
 * Show the value that the server has settled on, and tell Dash of it.
 * Dash draws the slider anew, at the value that it knows, when the range or the marks change.
 * @param {string} name
 * @param {number} value
 */
function settleSlider(name, value) {
  showValue(name, value);
  const isDrawnByDash = Boolean(byId(`label-${name}`)); // only its sliders have such a label
  if (!isDrawnByDash || toldToDash[name] === values[name]) return;
  toldToDash[name] = values[name];
  setProps(`slider-${name}`, { value: values[name] });
}

/**
 * The share and x1 are one setting. The thumb of the one that is not being moved follows the share's label.
 * Both numbers are read from its HTML, since the page has no formulas, and a sweep carries only HTML and lines.
 */
function followShareLabel() {
  if (!shown) return;
  const { share, x1 } = all("#shares [data-share]")[0].dataset;
  if (isShareWanted()) showValue("x1", Number(x1));
  else showValue("share", Number(share));
}

/** @param {ViewReply["ranges"]} ranges */
function fitPlainSliders(ranges) {
  for (const input of all("[data-range] input")) {
    const name = sliderOf(input);
    Object.assign(input, ranges[name], { min: endsOf(name).low });
  }
}

function announceAnswers() {
  if (byId("page").dataset.busy === "true") return;
  const answers = all(".view.current .answered .answer").map((answer) => answer.textContent);
  announce(answers.reverse().join(" ")); // the pressure first
}

onShown(({ state, share, ranges }, settled) => {
  fitPlainSliders(ranges);
  for (const name of settled) {
    if (name in state && name in ranges) settleSlider(name, Number(state[name]));
  }
  if (settled.includes("share")) {
    const differsOnlyByRounding = Math.abs(values.share - share) < SAME_SHARE;
    settleSlider("share", differsOnlyByRounding ? values.share : share);
  }
  clearTimeout(announceTimer);
  announceTimer = setTimeout(announceAnswers, ANNOUNCE_MS);
});

onPlotClick((changes) => {
  const onSteps = Object.entries(changes).map(([name, value]) => [name, nearestStep(name, value)]);
  set(Object.fromEntries(onSteps));
});

/** @param {HTMLElement} label */
function makePlainSlider(label) {
  const input = Object.assign(document.createElement("input"), { type: "range" });
  label.append(input, document.createElement("span"));
}

/** @param {string} name */
function watchBox(name) {
  const limits = () => shown?.ranges[name];
  onTyped(name, limits, async (value) => {
    await set({ [name]: value });
    reveal(name);
  });
}

export function watchSliders() {
  for (const label of all("[id^=label-]")) {
    const name = label.id.replace("label-", "");
    nameThumb(name, label.textContent ?? "");
  }
  const boxNames = all("[data-box]").map((place) => place.dataset.box ?? "");
  boxNames.filter(isSetting).forEach(watchBox);
  all("[data-range]").forEach(makePlainSlider);
  new MutationObserver(followShareLabel).observe(byId("shares"), { childList: true });
}
