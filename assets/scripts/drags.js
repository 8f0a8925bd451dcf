// Moving a slider by mouse, finger or key. Dash would render it anew at every move, which takes as long as all the
// rest of a frame. So Dash only draws the sliders, and sees none of these events.
import { holdAxes } from "./plots.js";
import { endsOf, moveSlider, nearestStep, reveal, sliderOf, valueOfSlider } from "./sliders.js";
import { TAP_PIXELS, wasTap } from "./taps.js";
import { dataMarkNear, isDashSlider, thumbOf, trackOf } from "./vendor.js";
import { expectMoves, letGo, onShown, set, shown } from "./view.js";

/** How many steps each key moves a slider. */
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
const SHIFT_FACTOR = 10; // with Shift, a key moves a slider this many times as far
const FINGER_PIXELS = 12; // a tap this near a mark for data is meant for the mark

/** @type {{name: string, down: PointerEvent} | null} a finger on a slider, which may yet turn out to scroll the page */
let touched = null;
/**
 * The slider that is held. `track` is null for a plain slider, which is a native <input type=range>.
 * @type {{name: string, track: Track | null} | null}
 */
let held = null;

/** @param {KeyboardEvent} event */
function keyDown(event) {
  const isSliderKey = event.key in STEPS && !event.altKey && !event.metaKey;
  if (!shown || !isSliderKey || !isDashSlider(event.target)) return;
  event.preventDefault();
  event.stopPropagation();
  const name = sliderOf(event.target);
  const steps = STEPS[event.key] * (event.shiftKey ? SHIFT_FACTOR : 1);
  expectMoves(name);
  const value = valueOfSlider(name) + steps * shown.ranges[name].step;
  moveSlider(name, nearestStep(name, value));
}

/** @param {number} x of the pointer */
function dragTo(x) {
  if (!held?.track) return;
  const { name, track } = held;
  const { low, high } = endsOf(name);
  const along = (x - track.left) / track.width;
  const value = low + along * (high - low);
  moveSlider(name, nearestStep(name, value));
}

/**
 * Begin a drag: hold the plots' axes still, and fetch the slider's sweep.
 * @param {string} name
 * @param {PointerEvent} down
 */
function grab(name, down) {
  const track = isDashSlider(down.target) ? trackOf(name) : null;
  held = { name, track };
  const hasSweep = name in shown.sweeps; // d and n have no sweep, since each value is another plot with its own axes
  holdAxes(hasSweep);
  expectMoves(name);
  if (!track) return;
  reveal(name);
  thumbOf(name)?.focus({ preventScroll: true });
  thumbOf(name)?.setPointerCapture(down.pointerId);
}

/**
 * Take over the value of a plain slider. The browser moves it even under a finger that may go on to scroll,
 * so a touch counts only once it has become a drag or a tap.
 * @param {EventTarget | null} input
 */
function followPlainSlider(input) {
  if (!(input instanceof HTMLInputElement) || touched) return;
  const name = sliderOf(input);
  if (name) moveSlider(name, input.valueAsNumber);
}

/**
 * A press on a mark for data goes to its exact value, one on the track to the nearest step, and one on the thumb stays.
 * @param {string} name
 * @param {PointerEvent} down
 */
function press(name, down) {
  const isOnThumb = down.target === thumbOf(name);
  const isOnTrack = !isOnThumb && isDashSlider(down.target);
  const reach = down.pointerType === "touch" ? FINGER_PIXELS : 0;
  const markValue = isOnTrack ? dataMarkNear(name, down, reach) : "";
  if (markValue) {
    reveal(name);
    set({ [name]: markValue });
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
    const isSidewaysDrag = across > upOrDown && across > TAP_PIXELS;
    if (!isSidewaysDrag) return;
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

/** @param {Event} event */
function hideFromDash(event) {
  if (isDashSlider(event.target)) event.stopPropagation();
}

// Listeners that capture on the document hear an event before Dash can.
for (const type of ["pointerdown", "pointermove", "pointerup", "mousedown", "click"]) {
  document.addEventListener(type, hideFromDash, true);
}
document.addEventListener("pointerdown", pointerDown, true);
document.addEventListener("pointermove", pointerMove, true);
document.addEventListener("pointerup", pointerEnd, true);
document.addEventListener("pointercancel", pointerEnd, true);
document.addEventListener("input", ({ target }) => followPlainSlider(target));
document.addEventListener("keydown", keyDown, true);
document.addEventListener("focusin", ({ target }) => {
  const name = sliderOf(target);
  if (name) expectMoves(name);
});

// New settings call for a new sweep of the slider that is in use.
onShown(() => {
  const inUse = held?.name ?? sliderOf(document.querySelector(":focus-visible"));
  if (inUse) expectMoves(inUse);
});
