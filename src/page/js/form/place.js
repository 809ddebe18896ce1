// From the place that an error names to a stretch of the game's text.

/** @typedef {{start: number, end: number}} Span */

const JSON_TOKEN = /"(?:[^"\\]|\\.)*"|[[\]{},:]|[^\s"[\]{},:]+/g;

/**
 * @param {string} text
 * @param {string} place A JSON pointer, a line, or a line and column.
 * @returns {Span | null}
 */
export function locate(text, place) {
  if (place.startsWith("/")) return atPointer(text, place);
  const match = /^line (\d+)(?:, column (\d+))?/.exec(place);
  return match && atLine(text, Number(match[1]), match[2] ? Number(match[2]) : null);
}

/** @type {(text: string, line: number, column: number | null) => Span | null} */
function atLine(text, line, column) {
  const lines = text.split("\n", line);
  const content = lines[line - 1];
  if (content === undefined) return null;
  const end = lines.join("\n").length;
  const start = end - content.length;
  if (column === null) return { start, end };
  // Columns count characters, and offsets count UTF-16 units.
  const before = [...content].slice(0, column - 1).join("").length;
  const word = /^[^\s,\]}]+|^./u.exec(content.slice(before))?.[0] ?? "";
  return { start: start + before, end: start + before + word.length };
}

/**
 * The value at the pointer, or else the nearest that encloses it, as for a missing field.
 * @type {(text: string, pointer: string) => Span | null}
 */
function atPointer(text, pointer) {
  /** @type {{path: string, start: number, isList: boolean, key: string | number}[]} */
  const open = [];
  let previous = "";
  for (const { 0: token, index } of text.matchAll(JSON_TOKEN)) {
    const parent = open.at(-1);
    let value = { path: parent ? `${parent.path}/${parent.key}` : "", start: index };
    const isKey = parent && !parent.isList && previous !== ":" && token.startsWith('"');
    previous = token;
    if (isKey) {
      parent.key = pointerStep(token);
    } else if (token === "[" || token === "{") {
      open.push({ ...value, isList: token === "[", key: 0 });
    } else if (token === ",") {
      if (parent?.isList) parent.key = Number(parent.key) + 1;
    } else if (token !== ":") {
      if (token === "]" || token === "}") value = open.pop() ?? value;
      // Inner values end first, so the first match is the closest.
      if (value.path && `${pointer}/`.startsWith(`${value.path}/`)) {
        return { start: value.start, end: index + token.length };
      }
    }
  }
  return null;
}

/** @param {string} quoted */
function pointerStep(quoted) {
  try {
    return JSON.parse(quoted).replaceAll("~", "~0").replaceAll("/", "~1");
  } catch {
    return quoted;
  }
}
