// Small helpers for the document.

/** On a tablet or a phone the cards stand in one column. screens.css has the same width. */
export const ONE_COLUMN = matchMedia("(max-width: 1100px)");

/** @param {string} id */
export const byId = (id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} selector */
export const all = (selector) => [.../** @type {NodeListOf<HTMLElement>} */ (document.querySelectorAll(selector))];

/**
 * Set an attribute to "true" or "false". One that has that value is left alone, since setting it costs a new layout.
 * @param {HTMLElement} element
 * @param {string} attribute
 * @param {boolean} isTrue
 */
export function setFlag(element, attribute, isTrue) {
  if (element.getAttribute(attribute) !== String(isTrue)) element.setAttribute(attribute, String(isTrue));
}

/** @param {HTMLElement} card */
export function bringIntoView(card) {
  card.scrollIntoView({ block: ONE_COLUMN.matches ? "start" : "nearest", behavior: "instant" });
}

/** @param {number} milliseconds */
export const pause = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));

/** Resolves once the browser has painted, or at once in a hidden tab, which never does. */
export function painted() {
  return new Promise((resolve) => {
    // An animation frame comes just before the paint, so a timer that it sets runs just after.
    if (document.hidden) resolve(0);
    else requestAnimationFrame(() => setTimeout(resolve));
  });
}

/**
 * The element at the least distance, if there are any.
 * @param {HTMLElement[]} elements
 * @param {(element: HTMLElement) => number} distance
 * @returns {HTMLElement | undefined}
 */
export function nearestOf(elements, distance) {
  const byDistance = [...elements].sort((first, second) => distance(first) - distance(second));
  return byDistance[0];
}

/**
 * Replace an element's content by one child for each text. Texts never become markup.
 * @param {string} id
 * @param {string} tag
 * @param {string[]} texts
 */
export function writeLines(id, tag, texts) {
  const lines = texts.map((text) => Object.assign(document.createElement(tag), { textContent: text }));
  byId(id).replaceChildren(...lines);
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

/** @type {Record<string, string>} the last content of each element */
const contents = {};

/**
 * Replace an element's HTML. If the focus was inside, it goes to the control in the same place, or else to the card.
 * @param {string} id
 * @param {string} html escaped by the server
 */
export function fill(id, html) {
  if (contents[id] === html) return;
  const element = byId(id);
  const controls = () => all(`#${id} :is(button, select)`);
  const focused = /** @type {HTMLElement} */ (document.activeElement);
  const hadFocus = focused !== element && element.contains(focused);
  const focusedIndex = hadFocus ? controls().indexOf(focused) : -1;

  contents[id] = html;
  element.innerHTML = html;
  if (hadFocus) focusOn(controls()[focusedIndex] ?? element.closest(".card") ?? element);
}

/** @param {HTMLElement} element */
export function focusOn(element) {
  // A plain element already reads as -1, but can take the focus only once the attribute is set.
  if (element.tabIndex < 0) element.tabIndex = -1;
  element.focus({ preventScroll: true });
}

/** @param {string} text for a screen reader */
export function announce(text) {
  if (byId("announcer").textContent !== text) byId("announcer").textContent = text;
}
