// The Simulate view's picture. Particles glide from one frame of the server's to the next.
import { byId } from "./dom.js";

const GLIDE_MS = { shortest: 50, longest: 600 };
const ROD_THICKNESS = 0.024; // in units of the picture's side
const ROD_CORNER_PIXELS = 4;

/** @type {Picture | null} */
let picture = null;
/** @type {Map<number, number[]>} each particle's circle as it was drawn when the frame arrived */
let origins = new Map();
let arrivedAt = 0;
/** A glide takes as long as its frame took to arrive, so that it ends about when the next one does. */
let glideDuration = 1;
let isGliding = false;

/**
 * A coordinate on its way from `start` to `end`, by the shorter way round the periodic box, whose side is 1.
 * @param {number} start
 * @param {number} end
 * @param {number} progress from 0 to 1
 */
function between(start, end, progress) {
  const displacement = end - start;
  const minimumImage = displacement - Math.round(displacement);
  return end - (1 - progress) * minimumImage;
}

/**
 * The circles of a frame, as far as they have glided by some time.
 * @param {Picture} frame
 * @param {number} now
 */
function circlesAt(frame, now) {
  const skipsGlide = matchMedia("(prefers-reduced-motion)").matches;
  const progress = skipsGlide ? 1 : Math.min(1, (now - arrivedAt) / glideDuration);
  const isFirstFrame = origins.size === 0;
  return frame.circles.map((circle, index) => {
    const [x, y, radius] = circle;
    const newcomer = [x, y, isFirstFrame ? radius : 0]; // a particle that comes into the picture grows from a point
    const [startX, startY, startRadius] = origins.get(frame.particles[index]) ?? newcomer;
    const isRodInOtherRow = frame.rods && startY !== y;
    if (isRodInOtherRow) return circle;
    return [between(startX, x, progress), between(startY, y, progress), between(startRadius, radius, progress)];
  });
}

/**
 * Whether any of the square around a circle lies in the box.
 * @param {number} x
 * @param {number} y
 * @param {number} radius
 */
function reachesBox(x, y, radius) {
  const fromMiddle = Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5));
  return fromMiddle <= 0.5 + radius;
}

/**
 * A coordinate, and that of its periodic image beyond the farther wall.
 * @param {number} coordinate
 */
const withImage = (coordinate) => [coordinate, coordinate - Math.sign(coordinate - 0.5)];

/**
 * Add a disc to a path, with those of its periodic images that reach into the box.
 * @param {Path2D} path
 * @param {number[]} circle
 * @param {number} side of the picture, in pixels
 */
function addDisc(path, [x, y, radius], side) {
  for (const imageX of withImage(x)) {
    for (const imageY of withImage(y)) {
      if (!reachesBox(imageX, imageY, radius)) continue;
      path.moveTo((imageX + radius) * side, imageY * side);
      path.arc(imageX * side, imageY * side, radius * side, 0, 2 * Math.PI);
    }
  }
}

/**
 * Add a rod to a path. Its line is folded into rows, so it has no periodic images.
 * @param {Path2D} path
 * @param {number[]} circle
 * @param {number} side of the picture, in pixels
 */
function addRod(path, [x, y, radius], side) {
  if (!reachesBox(x, y, radius)) return;
  const left = x - radius;
  const top = y - ROD_THICKNESS / 2;
  path.roundRect(left * side, top * side, 2 * radius * side, ROD_THICKNESS * side, ROD_CORNER_PIXELS);
}

function draw() {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("particles"));
  const context = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  const side = canvas.width;
  const now = performance.now();
  context.clearRect(0, 0, side, side);
  isGliding = Boolean(picture) && now < arrivedAt + glideDuration;
  if (isGliding) requestAnimationFrame(draw);
  if (!picture) return;

  const paths = { "--large": new Path2D(), "--small": new Path2D() }; // by the CSS property that has their colour
  const addParticle = picture.rods ? addRod : addDisc;
  for (const [index, circle] of circlesAt(picture, now).entries()) {
    const isLarge = picture.particles[index] < picture.large;
    addParticle(paths[isLarge ? "--large" : "--small"], circle, side);
  }
  for (const [property, path] of Object.entries(paths)) {
    context.fillStyle = getComputedStyle(canvas).getPropertyValue(property);
    context.fill(path);
  }
}

/**
 * Let the particles glide from where they are drawn to a new frame.
 * @param {Picture | null} next null clears the picture
 */
export function showParticles(next) {
  const now = performance.now();
  const drawnCircles = new Map();
  if (picture && next) {
    for (const [index, circle] of circlesAt(picture, now).entries()) drawnCircles.set(picture.particles[index], circle);
  }
  origins = drawnCircles;
  picture = next;
  const sinceLastFrame = now - arrivedAt;
  glideDuration = Math.min(Math.max(sinceLastFrame, GLIDE_MS.shortest), GLIDE_MS.longest);
  arrivedAt = now;
  byId("particles-note").textContent = next?.caption ?? "";
  if (!isGliding) draw();
}
