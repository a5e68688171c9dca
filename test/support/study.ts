// Small simulated studies, as files.
import { simulate } from "../../src/simulate/index.js";
import { coverageLines } from "../../src/simulate/text.js";
import { tsv } from "./cli.js";

/** The text of a coverage file for each sample, the first group's first. */
export function coverageTexts(design = "regions", options = {}) {
  const { columns, sites } = simulate(design, { rows: 3000, ...(design === "regions" && { planted: 20 }), ...options });
  return [...columns.first, ...columns.second].map((sample) => coverageLines(sites, sample));
}

/** A column of counts for each of six samples. */
export function geneCounts(rows = 300, seed = 1) {
  const { first, second } = simulate("expression", { rows, seed }).columns;
  return [...first, ...second].map((column) => Array.from(column));
}

export const matrixText = (names, counts, corner = "gene") =>
  tsv([[corner, ...names], ...counts[0].map((_, row) => [`g${row}`, ...counts.map((column) => column[row])])]);

export const SIX = ["wt_1", "wt_2", "wt_3", "ko_1", "ko_2", "ko_3"];
export const DESIGN = ["--design", "wt,wt,wt,ko,ko,ko"];
