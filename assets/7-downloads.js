// Downloads of plots and tables.
(() => {
  function save(text, fileName) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([text])), download: fileName });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  async function download(name, format) {
    const isImage = format === "svg" || format === "png";
    const scene = hsmix.liveRuns[name]?.message() ?? { query: hsmix.query(), ...hsmix.ownPoints(hsmix.query()) };
    const named = { virial: ["d", "n"], sample: ["d", "n", "alpha"], paper: [], file: [] }[name.split("-")[0]] ?? ["d", "alpha", "x1"];
    const settings = name.endsWith("scores") ? [] : named.map((each) => `${each}=${scene.query[each]}`);
    const fileName = [`hsmix-${name}`, ...settings].join("_");
    const reply = await (name.startsWith("file-")
      ? hsmix.compareFile(hsmix.file(name.replace("file-", "")), format)
      : hsmix.post("export", () => ({ ...scene, name, format: isImage ? "figure" : format })));
    if (!isImage) return save(reply.text, `${fileName}.${format}`);
    const shown = hsmix.byId(name).querySelector(".js-plotly-plot")._fullLayout;
    for (const axis of ["xaxis", "yaxis", "yaxis2"]) {
      if (shown[axis]?.autorange === false) Object.assign(reply.layout[axis], { autorange: false, range: shown[axis].range }); // zoomed
    }
    const { width, height } = reply.layout;
    return Plotly.downloadImage(reply, { format, width, height, filename: fileName, scale: format === "png" ? 3 : 1 });
  }

  document.addEventListener("click", ({ target: { dataset } }) => {
    if (dataset.export) download(dataset.export, dataset.format).catch((error) => hsmix.notify([error.message]));
  });
})();
