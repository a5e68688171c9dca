import { closeSync, openSync, readdirSync, readSync } from "node:fs";
import { join, parse } from "node:path";
import type { Columns } from "./cases.js";

/** Reads straight into the array, so that loading leaves no garbage to count as a case's memory. */
export function readColumn(file: string, rows: number): Columns[string] {
  const column = file.endsWith(".f64") ? new Float64Array(rows) : new Uint32Array(rows);
  const descriptor = openSync(file, "r");
  const bytes = readSync(descriptor, column);
  closeSync(descriptor);
  if (bytes !== column.byteLength) throw new Error(`${file} has fewer than ${rows} rows.`);
  return column;
}

export const readColumns = (folder: string, rows: number): Columns =>
  Object.fromEntries(readdirSync(folder).map((file) => [parse(file).name, readColumn(join(folder, file), rows)]));
