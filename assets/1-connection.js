// Requests to the server. One that fails to arrive is sent again until it does, and the page says so.
// Dash loads these files in alphabetical order; they share the one global `hsmix`.
window.hsmix = {
  byId: (id) => document.getElementById(id),
  setProps: (id, props) => window.dash_clientside.set_props(id, props),
  pause: (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds)),

  // Replace an element's content by one child for each text. Texts never become markup.
  writeLines(id, tag, texts) {
    const lines = texts.map((text) => Object.assign(document.createElement(tag), { textContent: text }));
    hsmix.byId(id).replaceChildren(...lines);
  },

  // `body` is called for every attempt, so a retry carries the newest state. A refusal is thrown.
  async post(route, body, patience = 15000) {
    for (let failures = 0; ; failures++) {
      const content = body();
      let response, answer;
      try {
        response = await fetch(`_api/${route}`, {
          method: "POST",
          body: content instanceof Blob ? content : JSON.stringify(content),
          signal: AbortSignal.timeout(patience),
        });
        answer = await response.json();
      } catch {
        // No answer, or a proxy's page in place of one: the status, if any, decides below.
      }
      const refused = response?.status >= 400 && response.status <= 500 && ![404, 408, 429].includes(response.status);
      if (refused || (response?.ok && answer)) {
        hsmix.byId("offline").textContent = "";
        if (refused) throw new Error(answer?.error ?? `The server refused the request (${response.status}).`);
        return answer;
      }
      if (failures > 0) {
        hsmix.byId("offline").textContent =
          "The server is not answering. Your settings are kept, and the page will catch up when it is back.";
      }
      await hsmix.pause(Math.min(100 + 500 * failures, 2000));
    }
  },
};
