// Menus close on a choice, on a click elsewhere, and on Escape.
import { all } from "./dom.js";

/** @param {(menu: HTMLElement) => boolean} shouldClose */
function closeMenus(shouldClose) {
  for (const menu of all(".menu[open]").filter(shouldClose)) {
    if (menu.contains(document.activeElement)) menu.querySelector("summary")?.focus({ preventScroll: true });
    menu.removeAttribute("open");
  }
}

document.addEventListener("click", (event) => {
  const target = /** @type {Element} */ (event.target);
  const isChoice = () => Boolean(target.closest("a, button:not(.toggle)")); // a toggle leaves its menu open
  closeMenus((menu) => !menu.contains(target) || isChoice());
});
document.addEventListener("keydown", ({ key }) => {
  if (key === "Escape") closeMenus(() => true);
});
