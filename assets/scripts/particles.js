// The Simulate view's picture. Particles glide from one frame of the server's to the next.
import { byId } from "./dom.js";

/** @type {Picture | null} */
let picture = null;
/** @type {Map<number, number[]>} where each particle was when the frame arrived */
let origins = new Map();
let [arrived, duration, drawing] = [0, 1, false];

/**
 * @param {Picture} picture
 * @param {number} now
 */
function positions(picture, now) {
  const part = matchMedia("(prefers-reduced-motion)").matches ? 1 : Math.min(1, (now - arrived) / duration);
  return picture.circles.map((circle, index) => {
    const origin = origins.get(picture.particles[index]) ?? [circle[0], circle[1], origins.size ? 0 : circle[2]];
    if (picture.rods && origin[1] !== circle[1]) return circle; // it went on to the next row
    // The shorter way round the periodic box.
    return circle.map((end, axis) => end - (1 - part) * (end - origin[axis] - Math.round(end - origin[axis])));
  });
}

function draw() {
  const canvas = /** @type {HTMLCanvasElement} */ (byId("particles"));
  const [context, side] = [/** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d")), canvas.width];
  const colour = (/** @type {string} */ name) => getComputedStyle(canvas).getPropertyValue(name);
  const now = performance.now();
  context.clearRect(0, 0, side, side);
  drawing = Boolean(picture) && now < arrived + duration;
  if (drawing) requestAnimationFrame(draw);
  if (!picture) return;
  const { particles, large, rods } = picture;
  const paths = { "--large": new Path2D(), "--small": new Path2D() };
  positions(picture, now).forEach(([x, y, radius], index) => {
    const path = paths[particles[index] < large ? "--large" : "--small"];
    for (const imageX of [x, x - Math.sign(x - 0.5)]) {
      for (const imageY of [y, y - Math.sign(y - 0.5)]) {
        if (Math.max(Math.abs(imageX - 0.5), Math.abs(imageY - 0.5)) > 0.5 + radius) continue;
        if (!rods) {
          path.moveTo((imageX + radius) * side, imageY * side);
          path.arc(imageX * side, imageY * side, radius * side, 0, 2 * Math.PI);
        } else if (imageX === x && imageY === y) {
          path.roundRect((x - radius) * side, (y - 0.012) * side, 2 * radius * side, 0.024 * side, 4);
        }
      }
    }
  });
  for (const [name, path] of Object.entries(paths)) {
    context.fillStyle = colour(name);
    context.fill(path);
  }
}

/** @param {Picture | null} next */
export function showParticles(next) {
  const now = performance.now();
  const last = next && picture;
  origins = new Map(last ? positions(last, now).map((circle, index) => [last.particles[index], circle]) : []);
  [picture, duration, arrived] = [next, Math.min(Math.max(now - arrived, 50), 600), now];
  byId("particles-note").textContent = next?.caption ?? "";
  if (!drawing) draw();
}
