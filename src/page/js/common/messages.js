// The service's messages, which are written for every client, in the words of this page.

/** The labels of the form's fields, by the API's names for them. */
const FIELDS = new Map([
  ["alpha", "Alpha"],
  ["columns", "Columns"],
  ["follower_tolerance", "Follower tolerance"],
  ["gap", "Stop at gap"],
  ["label", "Labels"],
  ["leader", "Leader"],
  ["method", "Method"],
  ["node_limit", "Node limit"],
  ["resources", "Resources"],
  ["sheet", "Sheet"],
  ["threads", "Threads"],
  ["time_limit", "Time limit"],
]);

/** Quoted text is the user's own, so it is matched only to be passed over. */
const QUOTED = /"(?:[^"\\]|\\.)*"/;

/**
 * Replaces a pattern wherever it is not in quotes.
 * @param {string} text
 * @param {RegExp} pattern
 * @param {(match: string, group: string) => string} replace
 */
export const reword = (text, pattern, replace) =>
  text.replace(new RegExp(`${QUOTED.source}|${pattern.source}`, "g"), (match, group) =>
    match.startsWith('"') ? match : replace(match, group),
  );

/** @type {(match: string, name: string, before?: string) => string} */
const field = (match, name, before = "") =>
  FIELDS.has(name) ? `${before}“${FIELDS.get(name)}”` : match;

/** @type {[RegExp, (match: string, group: string) => string][]} */
const REWORDINGS = [
  [/, with --resources, or with \?resources=/, () => " or under “Resources”"],
  [
    /^the field "resources" is missing.*/,
    () => "say how many resources you have, under “Resources”",
  ],
  [/with --\w+ or \?(\w+)=/, (match, name) => field(match, name, "under ")],
  [/give --columns or \?columns=/, () => "type under “Columns”:"],
  [/--request-time-limit/, () => "time limit for requests"],
  [/--request-memory/, () => "memory for requests"],
  [/; the input has no line ends: curl.* does not/, () => "; the text has no line ends"],
  [
    /: invalid (?:type|value): .*, expected ([fu])(?:64|size)/,
    (_, kind) => ` must be a ${kind === "u" ? "whole " : ""}number`,
  ],
  [/^(\w+)(?= must | is over |: )/, (match, name) => field(match, name)],
  // The form marks the field itself.
  [/ \(at (?:\/options\/)?(\w+)\)$/, (match, name) => (FIELDS.has(name) ? "" : match)],
];

/** @param {unknown} error An error, or the text of a warning. */
export function sentence(error) {
  const given = error instanceof Error ? error.message : String(error);
  const text = REWORDINGS.reduce((text, rule) => reword(text, ...rule), given);
  // A message may start with the name of a file's field, which must keep its case.
  return text.replace(
    /^(the|there|these|this|an?|say|send|no|two|one|only) /,
    (word) => word[0].toUpperCase() + word.slice(1),
  );
}
