// The API key, and the place to enter it.

import { find } from "../common/dom.js";

const STORED = "firstmover-key";

const panel = find("#key-panel", HTMLDetailsElement);
const summary = find("#key-summary", HTMLElement);
const input = find("#key", HTMLInputElement);
const note = find("#key-note", HTMLElement);
const usualNote = note.textContent;

let key = "";
let asked = false;

/** @returns {Record<string, string>} */
export function authorization() {
  return key ? { Authorization: `Bearer ${key}` } : {};
}

/** Opens the panel once for each refused key, however many requests it fails. */
export function askForKey() {
  if (asked) return;
  asked = true;
  note.textContent = key ? "The service does not know this key." : "This service needs a key.";
  panel.open = true;
  input.select();
  input.focus();
}

/** @param {string} secret */
function use(secret) {
  key = input.value = secret;
  asked = false;
  note.textContent = usualNote;
  summary.textContent = key ? "API key (set)" : "API key";
}

/** Where the browser blocks storage, the key lasts until the page is reloaded. */
function tabStorage() {
  try {
    return sessionStorage;
  } catch {
    return null;
  }
}

/** @param {() => void} onChange */
export function startKey(onChange) {
  const storage = tabStorage();
  use(storage?.getItem(STORED) ?? "");
  const close = () => {
    panel.open = false;
    summary.focus();
  };
  panel.addEventListener("keydown", (event) => event.key === "Escape" && close());
  find("#key-form", HTMLFormElement).addEventListener("submit", (event) => {
    event.preventDefault();
    use(input.value.trim());
    storage?.setItem(STORED, key);
    close();
    onChange();
  });
}
