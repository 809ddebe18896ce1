// Sheets to download, written as the API writes them.

/** @import { Samples } from "../types.js" */

const NUMBER = /^-?\d+(\.\d+)?(e[+-]?\d+)?$/;
const FORMULA = /^'*([\t\r\n]|\s*[=+\-@＝＋－＠])/;

/**
 * Quotes text, and keeps a spreadsheet from running it as a formula.
 * @param {string | number} value
 */
function cell(value) {
  if (typeof value === "number") return `${value}`;
  const text = FORMULA.test(value) ? `'${value}` : value;
  return NUMBER.test(text) ? text : `"${text.replaceAll('"', '""')}"`;
}

/**
 * Excel reads a file as UTF-8 only after a byte order mark, which plain ASCII can do without.
 * @param {string} text
 */
export const sheet = (text) =>
  new Blob([/[^\0-\x7f]/.test(text) ? "\ufeff" : "", text], { type: "text/csv" });

/** @param {(string | number)[][]} rows */
export const csv = (rows) => sheet(rows.map((row) => `${row.map(cell).join(",")}\n`).join(""));

/**
 * The draws on the screen. Asking the service for its CSV would draw afresh.
 * @param {Samples} draws
 */
export function drawsCsv({ samples, assignments }) {
  if (assignments) {
    const rows = assignments.flatMap((units, day) =>
      units.length
        ? units.map(({ resource, unit, schedule, targets, path = [], cost }) => [
            day + 1,
            resource,
            unit,
            schedule,
            targets.join("; "),
            path.join(" > "),
            cost,
          ])
        : [[day + 1, "", "", "", "", "", ""]],
    );
    return csv([["day", "resource", "unit", "schedule", "targets", "path", "cost"], ...rows]);
  }
  const width = Math.max(...samples.map((names) => names.length));
  const columns = Array.from({ length: width }, (_, index) => index);
  return csv([
    ["sample", ...columns.map((index) => `choice ${index + 1}`)],
    ...samples.map((names, draw) => [draw + 1, ...columns.map((index) => names[index] ?? "")]),
  ]);
}
