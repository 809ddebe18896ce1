// The form that submits a job.

/** @import { Job } from "./types.js" */

import { Problem, submit } from "./api.js";
import { find, whileBusy } from "./dom.js";
import { EXAMPLES } from "./examples.js";
import { clearError, showError } from "./refusal.js";
import { area, setSource, source, startSource } from "./source.js";

const form = find("#submit", HTMLFormElement);
const examples = find("#example", HTMLSelectElement);

/** @param {string} name */
const field = (name) => find(`[name="${name}"]`, HTMLInputElement, form);

/** Kept until a job is accepted or the form changes, so a retry cannot make a second job. */
let idempotencyKey = "";

function changed() {
  idempotencyKey = crypto.getRandomValues(new Uint32Array(4)).join("-");
  clearError();
}

/** Offers the game's players as leaders, and takes over a concept that the text asks for. */
function readHints() {
  /** @type {unknown[]} */
  let names;
  try {
    const body = JSON.parse(area.value);
    const concept = form.elements.namedItem("concept");
    if (concept instanceof RadioNodeList) concept.value = body.options?.concept ?? concept.value;
    names = (body.game ?? body).players.map((/** @type {{name?: string}} */ { name }) => name);
  } catch {
    const players = /^\s*NFG\s+1\s+\w\s*"[^"]*"\s*{([^}]*)}/.exec(area.value)?.[1] ?? "";
    names = [...players.matchAll(/"([^"]*)"/g)].map((match) => match[1]);
  }
  // The service reads digits as an index, so such names are offered by their index.
  const option = (/** @type {unknown} */ name, /** @type {number} */ index) =>
    new Option(`${name ?? index}`, typeof name === "string" && /\D/.test(name) ? name : `${index}`);
  find("#players", HTMLElement).replaceChildren(...names.map(option));
}

async function loadExample() {
  const chosen = examples.value;
  const example = EXAMPLES.find(({ name }) => name === chosen);
  const before = area.value;
  const text = (await example?.text()) ?? "";
  // Whatever the user has done in the meantime wins.
  if (examples.value !== chosen || area.value !== before) return;
  setSource(text, chosen);
  field("leader").value = "";
  field("resources").value = `${example?.resources ?? ""}`;
  readHints();
  changed();
}

async function send() {
  const { body, name } = source();
  const query = new URLSearchParams({ certificate: "false" });
  for (const [option, value] of new FormData(form)) {
    if (`${value}`.trim()) query.set(option, `${value}`.trim());
  }
  const labelled = new URLSearchParams(query);
  if (name) labelled.set("label", `file=${name}`);
  return submit(body, labelled, idempotencyKey).catch((error) => {
    // A body that brings its own labels takes none from the query.
    if (error instanceof Problem && error.place === "label")
      return submit(body, query, idempotencyKey);
    throw error;
  });
}

/** @param {(job: Job) => void} onSubmitted */
export function startForm(onSubmitted) {
  examples.append(...EXAMPLES.map(({ label, name }) => new Option(label, name)));
  examples.addEventListener("change", () => loadExample().catch(showError));
  form.addEventListener("input", changed);
  startSource((replaced) => {
    // What was filled in for the last game would override what this file says.
    if (replaced) field("leader").value = field("resources").value = "";
    examples.value = "";
    readHints();
    changed();
  });
  const method = find("#method", HTMLSelectElement);
  method.addEventListener("change", () => {
    const certify = field("certificate");
    // Only the default search keeps a proof.
    certify.disabled = !["", "bnb"].includes(method.value);
    certify.checked = !certify.disabled;
  });
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    clearError();
    const solve = async () => {
      const job = await send();
      changed();
      onSubmitted(job);
    };
    whileBusy(find("#solve", HTMLElement), solve, showError);
  });
  changed();
  // After a reload the browser may have put back what was typed.
  if (area.value) return;
  examples.value = EXAMPLES[0].name;
  loadExample().catch(showError);
}
