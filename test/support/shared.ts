import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { gunzipSync } from "node:zlib";

/** The path of a file in the folder of real data and reference results. */
export function sharedPath(name) {
  const folder = process.env.DISCRETE_FDR_SHARED;
  if (!folder) throw new Error("Set DISCRETE_FDR_SHARED to the folder that holds data/, reference/ and formats/.");
  return resolve(folder, name);
}

/** The cells of a clean tab-separated file, read without the package's own reader. */
export function sharedRows(name) {
  const bytes = readFileSync(sharedPath(name));
  const text = (name.endsWith(".gz") ? gunzipSync(bytes) : bytes).toString();
  return text
    .trimEnd()
    .split("\n")
    .map((line) => line.split("\t"));
}

/** Such a file's columns as numbers, by header name. */
export function sharedColumns(name) {
  const [header, ...rows] = sharedRows(name);
  return Object.fromEntries(header.map((title, j) => [title, Float64Array.from(rows, (row) => Number(row[j]))]));
}
