// Shows why a submission was refused, at the field or the text that caused it.

import { Problem } from "../service/api.js";
import { find, make } from "../common/dom.js";
import { sentence } from "../common/messages.js";
import { locate } from "./place.js";
import { area } from "./source.js";

const form = find("#submit", HTMLFormElement);
const notice = find("#input-error", HTMLElement);

export function clearError() {
  notice.hidden = true;
  for (const marked of form.querySelectorAll("[aria-invalid]"))
    marked.removeAttribute("aria-invalid");
}

/** @param {unknown} error */
export function showError(error) {
  notice.replaceChildren(sentence(error));
  notice.hidden = false;
  if (!(error instanceof Problem)) return;
  // A refusal may name the field that settles it, beside the place in the file.
  const remedy = form.elements.namedItem(/\?(columns|sheet)=/.exec(error.message)?.[1] ?? "");
  if (remedy instanceof HTMLElement) remedy.closest("details")?.setAttribute("open", "");
  // Faults in these two come without a place, as they may stem from the file or from the form.
  const isLacking = error.code === "missing_field" && error.place?.endsWith("/resources");
  const place = isLacking
    ? "resources"
    : (error.place ?? /\b(leader|resources)\b/.exec(error.message)?.[0] ?? "");
  const control = form.elements.namedItem(place.replace(/^\/options\//, ""));
  // An option in the form overrides the same one in the text.
  const span =
    control instanceof HTMLInputElement && control.value ? null : locate(area.value, place);
  if (control instanceof HTMLElement && !span) {
    control.closest("details")?.setAttribute("open", "");
    markInvalid(control);
  } else if (span) {
    notice.append(excerpt(span));
    // Browsers scroll to the caret on focus, but not to a selection.
    area.blur();
    area.setSelectionRange(span.start, span.start);
    markInvalid(area);
    area.setSelectionRange(span.start, span.end);
  }
}

/** @param {HTMLElement} control */
function markInvalid(control) {
  control.setAttribute("aria-invalid", "true");
  control.focus();
}

/** @param {{start: number, end: number}} span */
function excerpt({ start, end }) {
  const lines = area.value.slice(0, start).split("\n");
  const before = lines[lines.length - 1].slice(-24).trimStart();
  const [fault] = area.value.slice(start, Math.min(end, start + 60)).split("\n");
  const [after] = area.value.slice(start + fault.length, start + fault.length + 24).split("\n");
  return make("pre", "", `line ${lines.length}: ${before}`, make("mark", "", fault || " "), after);
}
