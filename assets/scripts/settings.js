// What the scripts need of the server's table of settings, which the index carries.

/** @type {Record<string, {symbol: string, tunes_models: boolean}>} */
const declared = JSON.parse(document.documentElement.dataset.settings ?? "{}");

/** @param {string} name */
export const isSetting = (name) => name in declared;

/**
 * A setting's symbol, or its name if it has none.
 * @param {string} name
 */
export const symbolOf = (name) => declared[name].symbol || name;

/**
 * Those of some settings on which the approximations depend, beside the mixture.
 * @param {Query} query
 * @returns {Query}
 */
export function modelSettings(query) {
  return Object.fromEntries(Object.entries(query).filter(([name]) => declared[name].tunes_models));
}
