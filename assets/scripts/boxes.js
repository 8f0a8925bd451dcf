// The boxes in which a value is typed.
import { all, byId } from "./dom.js";

const DECIMAL = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i; // 0.3, .3, 3e-1
const RATIO = /^(\d+) *\/ *(\d+)$/; // 1/3
const MAYBE_THOUSANDS = /^[1-9]\d{0,2},\d{3}$/; // 1,200 could be 1200 or 1.2

/**
 * @param {string} text
 * @returns {number} NaN if it is no number, or could be two
 */
function numberIn(text) {
  if (MAYBE_THOUSANDS.test(text.trim())) return Number.NaN;
  const plain = text.trim().replace(",", ".").replace("−", "-");
  const ratio = plain.match(RATIO);
  if (ratio) return Number(ratio[1]) / Number(ratio[2]);
  return DECIMAL.test(plain) ? Number(plain) : Number.NaN;
}

/** @param {string} name */
const boxOf = (name) => /** @type {HTMLInputElement | null} */ (byId(`box-${name}`));

/**
 * @param {string} name
 * @param {string} text
 */
export function complain(name, text) {
  if (!boxOf(name) || byId(`message-${name}`).textContent === text) return;
  byId(`message-${name}`).textContent = text;
  boxOf(name)?.setAttribute("aria-invalid", String(Boolean(text)));
}

export function clearComplaints() {
  for (const place of all("[data-box]")) complain(place.dataset.box ?? "", "");
}

/**
 * Show a value in its box. Text that is being typed, or that was refused, stays until the user replaces it.
 * @param {string} name
 * @param {unknown} value
 */
export function showInBox(name, value) {
  const box = boxOf(name);
  if (!box || box.dataset.typing) return;
  const wasRefused = Boolean(byId(`message-${name}`).textContent);
  if (!wasRefused && box.value !== String(value)) box.value = String(value);
}

/** @type {Record<string, {limits: () => Limits | undefined, handle: (value: number) => void}>} */
const owners = {};

/**
 * @param {string} name
 * @param {() => Limits | undefined} limits
 * @param {(value: number) => void} handle told each value that is typed within them
 */
export function onTyped(name, limits, handle) {
  owners[name] = { limits, handle };
}

/**
 * Hand what was typed in a box to its owner, or else say what is allowed there.
 * @param {string} name
 * @param {HTMLInputElement} box
 */
function commit(name, box) {
  const limits = owners[name].limits();
  if (!limits || !box.dataset.typing) return;
  delete box.dataset.typing;
  const { min, max, step } = limits;
  const value = numberIn(box.value);
  const mustBeWhole = step === 1;
  const isWithinLimits = value >= min && value <= max;
  const isAllowed = isWithinLimits && (!mustBeWhole || Number.isInteger(value));
  if (isAllowed) {
    complain(name, "");
    owners[name].handle(value);
  } else {
    const kind = mustBeWhole ? "a whole number" : "a number";
    complain(name, `Enter ${kind} from ${min} to ${max}.`);
  }
}

export function makeBoxes() {
  for (const place of all("[data-box]")) {
    const name = place.dataset.box ?? "";
    const box = Object.assign(document.createElement("input"), {
      id: `box-${name}`,
      className: "box",
      inputMode: "decimal",
      autocomplete: "off",
    });
    box.addEventListener("input", () => {
      box.dataset.typing = "true";
    });
    box.addEventListener("keydown", ({ key }) => {
      if (key === "Enter") commit(name, box);
    });
    box.addEventListener("blur", () => commit(name, box));
    place.append(box);
  }
}
