// Settings in localStorage. If a locked-down browser refuses that, they last only until the page is
// closed.

/** @type {Map<string, string>} */
const unsaved = new Map();

/** @param {string} name */
export function loadSetting(name) {
  try {
    return unsaved.get(name) ?? localStorage.getItem(`faceplate.${name}`) ?? "";
  } catch {
    return "";
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function saveSetting(name, value) {
  try {
    localStorage.setItem(`faceplate.${name}`, value);
  } catch {
    unsaved.set(name, value);
  }
}
