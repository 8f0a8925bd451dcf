// The Simulate view's picture. Particles glide from one frame of the server's to the next.
(() => {
  let picture = null, origins = new Map(), arrived = 0, duration = 1, drawing = false;

  function positions(now) {
    const part = matchMedia("(prefers-reduced-motion)").matches ? 1 : Math.min(1, (now - arrived) / duration);
    return picture.circles.map((circle, index) => {
      const origin = origins.get(picture.particles[index]) ?? [circle[0], circle[1], origins.size ? 0 : circle[2]];
      if (picture.rods && origin[1] !== circle[1]) return circle; // it went on to the next row
      // The shorter way round the periodic box.
      return circle.map((end, axis) => end - (1 - part) * (end - origin[axis] - Math.round(end - origin[axis])));
    });
  }

  function draw() {
    const canvas = hsmix.byId("particles"), context = canvas.getContext("2d"), side = canvas.width;
    const colour = (name) => getComputedStyle(canvas).getPropertyValue(name);
    const now = performance.now();
    context.clearRect(0, 0, side, side);
    drawing = Boolean(picture) && now < arrived + duration;
    if (drawing) requestAnimationFrame(draw);
    if (!picture) {
      Object.assign(context, { fillStyle: colour("--soft"), font: "32px system-ui, sans-serif", textAlign: "center" });
      return context.fillText("The particles appear here when a run starts.", side / 2, side / 2);
    }
    const paths = { "--large": new Path2D(), "--small": new Path2D() };
    positions(now).forEach(([x, y, radius], index) => {
      const path = paths[picture.particles[index] < picture.large ? "--large" : "--small"];
      for (const imageX of [x, x - Math.sign(x - 0.5)]) {
        for (const imageY of [y, y - Math.sign(y - 0.5)]) {
          if (Math.max(Math.abs(imageX - 0.5), Math.abs(imageY - 0.5)) > 0.5 + radius) continue;
          if (!picture.rods) {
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

  hsmix.showParticles = (next) => {
    const now = performance.now();
    origins = new Map(picture && next ? positions(now).map((circle, index) => [picture.particles[index], circle]) : []);
    [picture, duration, arrived] = [next, Math.min(Math.max(now - arrived, 50), 600), now];
    hsmix.byId("particles-note").textContent = next?.caption ?? "";
    if (!drawing) draw();
  };
})();
