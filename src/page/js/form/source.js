// The game in the form: typed, pasted, opened or dropped.

import { find } from "../common/dom.js";

/** A text area grows slow beyond this. */
const MAX_SHOWN_BYTES = 1 << 20;

export const area = find("#text", HTMLTextAreaElement);

/** @param {string} name */
export const field = (name) => find(`#submit [name="${name}"]`, HTMLInputElement);

/** A file that the text area cannot hold unchanged. Typing replaces it. */
let held = /** @type {Blob | null} */ (null);
let name = "";

/** The game to send, and the name of the file that it came from, if any. */
export const source = () => ({ body: held ?? new Blob([area.value]), name });

/**
 * @param {string} text
 * @param {string} fileName
 */
export function setSource(text, fileName) {
  if (text.length > MAX_SHOWN_BYTES) return hold(new Blob([text]), fileName);
  [held, name, area.value, area.placeholder] = [null, fileName, text, ""];
  area.setSelectionRange(0, 0);
  area.scrollTo(0, 0);
}

/** @type {(file: Blob, fileName: string) => void} */
function hold(file, fileName) {
  [held, name, area.value] = [file, fileName, ""];
  area.placeholder = `${fileName}\n${file.size.toLocaleString("en")} bytes, sent as they are`;
}

/** Gives a function that puts back the present game, and how it is to be read. */
export function keepSource() {
  const [file, fileName, text] = [held, name, area.value];
  const hints = ["sheet", "columns"].map(field).map((input) => ({ input, value: input.value }));
  return () => {
    if (file) hold(file, fileName);
    else setSource(text, fileName);
    for (const { input, value } of hints) input.value = value;
  };
}

/**
 * The text of a small UTF-8 file. Telling other encodings apart is left to the service.
 * @param {File} file
 */
async function plainText(file) {
  if (file.size > MAX_SHOWN_BYTES) return null;
  try {
    const text = new TextDecoder("utf-8", { fatal: true }).decode(await file.arrayBuffer());
    return text.includes("\0") ? null : text;
  } catch {
    return null;
  }
}

/** @param {(replaced: boolean) => void} onChange Told whether a file replaced the game. */
export function startSource(onChange) {
  /** @param {File | undefined} file */
  const open = async (file) => {
    if (!file) return;
    const text = await plainText(file);
    if (text === null) hold(file, file.name);
    else setSource(text, file.name);
    onChange(true);
  };
  area.addEventListener("input", () => {
    [held, name, area.placeholder] = [null, "", ""];
    onChange(false);
  });

  const picker = find("#file", HTMLInputElement);
  find("#browse", HTMLElement).addEventListener("click", () => picker.click());
  picker.addEventListener("change", () => open(picker.files?.[0]).then(() => (picker.value = "")));

  // The whole page takes a drop, since a near miss would make the browser leave it for the file.
  for (const type of /** @type {const} */ (["dragover", "dragleave", "drop"])) {
    document.addEventListener(type, (event) => {
      if (!event.dataTransfer?.types.includes("Files")) return;
      event.preventDefault();
      document.body.classList.toggle("dragging", type === "dragover");
      if (type === "drop") open(event.dataTransfer.files[0]);
    });
  }
}
