// Small helpers for the document.

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} selector */
export const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Resolves once the browser has painted, or at once in a hidden tab, which never does. */
export const painted = () =>
  new Promise((resolve) => (document.hidden ? resolve(0) : requestAnimationFrame(() => setTimeout(resolve))));

/**
 * Replace an element's content by one child for each text. Texts never become markup.
 * @param {string} id
 * @param {string} tag
 * @param {string[]} texts
 */
export function writeLines(id, tag, texts) {
  byId(id).replaceChildren(...texts.map((text) => Object.assign(document.createElement(tag), { textContent: text })));
}

/** @param {string[]} texts */
export const notify = (texts) => writeLines("notices", "li", texts);

/** @param {unknown} error */
export const messageOf = (error) => (error instanceof Error ? error.message : String(error));

/**
 * Handle clicks on whatever matches, now or later.
 * @param {string} selector
 * @param {(element: HTMLElement) => void} handle
 */
export function onClick(selector, handle) {
  document.addEventListener("click", ({ target }) => {
    const element = target instanceof Element && target.closest(selector);
    if (element instanceof HTMLElement) handle(element);
  });
}

/**
 * Fill an element with buttons, or empty it.
 * @param {string} id
 * @param {[string, () => void][]} offers each a text, and what a click does
 */
export function offer(id, offers) {
  const buttons = offers.map(([textContent, onclick]) =>
    Object.assign(document.createElement("button"), { type: "button", className: "button", textContent, onclick }),
  );
  byId(id).replaceChildren(...buttons);
}
