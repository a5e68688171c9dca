/** 1234567 as "1,234,567". `toLocaleString` would load locale data, which slows the command's start. */
export const grouped = (count: number): string => String(count).replace(/\B(?=(\d{3})+$)/g, ",");

/** The first `most` names, and "…" for any others. */
export const listed = (names: string[], most = 30): string =>
  names.slice(0, most).join(", ") + (names.length > most ? ", …" : "");

/** Each cause that applies to any, after how many those are. */
export const countedCauses = (causes: [count: number, cause: string][]): string[] =>
  causes.filter(([count]) => count > 0).map(([count, cause]) => `${grouped(count)} ${cause}`);

/** Four significant digits, without trailing zeros. */
export function rounded(value: number): string {
  const near = Number(value.toPrecision(4));
  return near !== 0 && Math.abs(near) < 1e-4 ? near.toExponential() : String(near);
}

/** Rows of cells as lines, each column as wide as its widest cell. */
export function aligned(rows: string[][]): string[] {
  const widths = rows[0].map((_, j) => rows.reduce((width, row) => Math.max(width, row[j].length), 0));
  return rows.map((row) => `  ${row.map((cell, j) => cell.padEnd(widths[j])).join("  ")}`.trimEnd());
}

/** An option's name as that of its flag. */
export const kebabCase = (name: string): string => name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
