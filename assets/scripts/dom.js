// Small helpers for the document.

/** On a tablet or a phone the cards stand in one column. screens.css has the same width. */
export const ONE_COLUMN = matchMedia("(max-width: 1100px)");

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} selector */
export const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];

/**
 * Setting an attribute to the value that it has would still cost a new layout.
 * @param {HTMLElement} element
 * @param {string} attribute
 * @param {boolean} isTrue
 */
export function setAttribute(element, attribute, isTrue) {
  if (element.getAttribute(attribute) !== String(isTrue)) element.setAttribute(attribute, String(isTrue));
}

/** @param {HTMLElement} card */
export function bringIntoView(card) {
  card.scrollIntoView({ block: ONE_COLUMN.matches ? "start" : "nearest", behavior: "instant" });
}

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
 * @param {(element: HTMLElement, event: MouseEvent) => void} handle
 */
export function onClick(selector, handle) {
  document.addEventListener("click", (event) => {
    const element = event.target instanceof Element && event.target.closest(selector);
    if (element instanceof HTMLElement) handle(element, event);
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

/** @type {Record<string, string>} the last content of each element */
const contents = {};

/**
 * If the focus was inside, it stays near.
 * @param {string} id
 * @param {string} html escaped by the server
 */
export function fill(id, html) {
  if (contents[id] === html) return;
  const [element, focused] = [byId(id), document.activeElement];
  const place =
    focused !== element && element.contains(focused)
      ? all(`#${id} :is(button, select)`).indexOf(/** @type {HTMLElement} */ (focused))
      : null;
  element.innerHTML = contents[id] = html;
  if (place !== null) focusOn(all(`#${id} :is(button, select)`)[place] ?? element.closest(".card") ?? element);
}

/** @param {HTMLElement} element */
export function focusOn(element) {
  if (element.tabIndex < 0) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** @param {string} text for a screen reader */
export function announce(text) {
  if (byId("announcer").textContent !== text) byId("announcer").textContent = text;
}
