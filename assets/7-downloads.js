// Downloads of plots and tables.
(() => {
  function save(text, fileName) {
    const link = Object.assign(document.createElement("a"), { href: URL.createObjectURL(new Blob([text])), download: fileName });
    link.click();
    setTimeout(() => URL.revokeObjectURL(link.href), 60000);
  }

  async function download(name, format) {
    const fileName = `hsmix-${name}`;
    const isImage = format === "svg" || format === "png";
    const scene = hsmix.liveRuns[name]?.message() ?? { query: hsmix.query(), ...hsmix.ownPoints(hsmix.query()) };
    const reply = await (name.startsWith("file-")
      ? hsmix.compareFile(hsmix.file(name.replace("file-", "")), format)
      : hsmix.post("export", () => ({ ...scene, name, format: isImage ? "figure" : format })));
    if (!isImage) return save(reply.text, `${fileName}.${format}`);
    const { width, height } = reply.layout;
    return Plotly.downloadImage(reply, { format, width, height, filename: fileName, scale: format === "png" ? 3 : 1 });
  }

  document.addEventListener("click", ({ target: { dataset } }) => {
    if (dataset.export) download(dataset.export, dataset.format).catch((error) => hsmix.notify([error.message]));
  });
})();
