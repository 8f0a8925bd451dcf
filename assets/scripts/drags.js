// Moving a slider by mouse, finger or key. Dash would render it anew at every move, which takes as long as all the
// rest of a frame. So Dash only draws the sliders, and sees none of these events.
import { holdAxes } from "./plots.js";
import { endsOf, reveal, slid, sliderOf, stepped, valueOfSlider } from "./sliders.js";
import { TAP_PIXELS, wasTap } from "./taps.js";
import { dataMarkNear, isDashSlider, thumbOf, trackOf } from "./vendor.js";
import { expectMoves, letGo, onShown, set, shown } from "./view.js";

/** How many steps each key moves a slider. Shift makes that ten times as many. */
const STEPS = /** @type {Record<string, number>} */ ({
  ArrowLeft: -1,
  ArrowDown: -1,
  ArrowRight: 1,
  ArrowUp: 1,
  PageDown: -10,
  PageUp: 10,
  Home: Number.NEGATIVE_INFINITY,
  End: Number.POSITIVE_INFINITY,
});
const FINGER_PIXELS = 12; // a tap this near a mark for data is meant for the mark

/** @type {{name: string, down: PointerEvent} | null} a finger on a slider, which may yet turn out to scroll the page */
let touched = null;
/** @type {{name: string, track: Track | null} | null} the slider that is held. A plain one has no track of ours. */
let held = null;

/** @param {KeyboardEvent} event */
function keyed(event) {
  const name = sliderOf(event.target);
  if (!shown || !(event.key in STEPS) || event.altKey || event.metaKey || !isDashSlider(event.target)) return;
  event.preventDefault();
  event.stopPropagation();
  const steps = STEPS[event.key] * (event.shiftKey ? 10 : 1);
  expectMoves(name);
  slid(name, stepped(name, valueOfSlider(name) + steps * shown.ranges[name].step));
}

/** @param {number} x of the pointer */
function dragTo(x) {
  if (!held?.track) return;
  const { low, high } = endsOf(held.name);
  const along = (x - held.track.left) / held.track.width;
  slid(held.name, stepped(held.name, low + along * (high - low)));
}

/**
 * @param {string} name
 * @param {PointerEvent} down
 */
function grab(name, down) {
  const track = isDashSlider(down.target) ? trackOf(name) : null;
  held = { name, track };
  holdAxes(name in shown.sweeps); // d and n have none: they make another plot
  expectMoves(name);
  if (!track) return;
  reveal(name);
  thumbOf(name)?.focus({ preventScroll: true });
  thumbOf(name)?.setPointerCapture(down.pointerId);
}

/**
 * The browser moves a plain slider by itself, even under a finger that goes on to scroll.
 * @param {EventTarget | null} input
 */
function followPlainSlider(input) {
  if (input instanceof HTMLInputElement && sliderOf(input) && !touched) slid(sliderOf(input), input.valueAsNumber);
}

/**
 * A press on a mark for data goes to its exact value, one on the track to the nearest step, and one on the thumb stays.
 * @param {string} name
 * @param {PointerEvent} down
 */
function press(name, down) {
  const isOnThumb = down.target === thumbOf(name);
  const marked =
    isOnThumb || !isDashSlider(down.target)
      ? ""
      : dataMarkNear(name, down, down.pointerType === "touch" ? FINGER_PIXELS : 0);
  if (marked) {
    reveal(name);
    set({ [name]: marked });
    return;
  }
  grab(name, down);
  if (!isOnThumb) dragTo(down.clientX);
}

/** @param {PointerEvent} event */
function pointerDown(event) {
  const name = sliderOf(event.target);
  if (!name || !shown || event.button) return;
  if (isDashSlider(event.target)) event.preventDefault();
  if (event.pointerType === "touch") touched = { name, down: event };
  else press(name, event);
}

/** @param {PointerEvent} event */
function pointerMove({ clientX, clientY }) {
  if (touched) {
    const across = Math.abs(clientX - touched.down.clientX);
    const upOrDown = Math.abs(clientY - touched.down.clientY);
    if (across <= Math.max(upOrDown, TAP_PIXELS)) return;
    grab(touched.name, touched.down);
    touched = null;
  }
  dragTo(clientX);
}

function pointerEnd() {
  if (!touched && !held) return;
  const tapped = wasTap() ? touched : null;
  touched = null;
  if (tapped) {
    press(tapped.name, tapped.down);
    followPlainSlider(tapped.down.target);
  }
  held = null;
  holdAxes(false);
  letGo();
}

for (const type of ["pointerdown", "pointermove", "pointerup", "mousedown", "click"]) {
  document.addEventListener(type, (event) => isDashSlider(event.target) && event.stopPropagation(), true);
}
document.addEventListener("pointerdown", pointerDown, true);
document.addEventListener("pointermove", pointerMove, true);
document.addEventListener("pointerup", pointerEnd, true);
document.addEventListener("pointercancel", pointerEnd, true);
document.addEventListener("input", ({ target }) => followPlainSlider(target));
document.addEventListener("keydown", keyed, true);
document.addEventListener("focusin", ({ target }) => sliderOf(target) && expectMoves(sliderOf(target)));

// New settings call for a new sweep of the slider that is in use.
onShown(() => {
  const inUse = held?.name ?? sliderOf(document.querySelector(":focus-visible"));
  if (inUse) expectMoves(inUse);
});
