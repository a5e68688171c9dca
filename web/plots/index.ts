import type { Diagnostics, Dots, Findings } from "../../src/views/run/types.js";
import type { Contrast } from "../result/contrast.js";
import type { ShownRows } from "../result/source.js";
import { componentFigures } from "./components.js";
import { discoveryFigure } from "./discoveries.js";
import type { Figure } from "./figure.js";
import { genomeFigure } from "./genome.js";
import { groupFigure } from "./groups.js";
import { histogramFigure } from "./histogram.js";
import { labellingsFigure } from "./labellings.js";
import { maFigure } from "./ma.js";
import { nullCdfFigure } from "./null-cdfs.js";
import { pi0Figure } from "./pi0.js";
import { volcanoFigure } from "./volcano.js";

/** Where every row has much the same total, as in tables of a fixed number of people, the MA plot is one line. */
const spansAbundances = ({ x }: Dots): boolean => x.some((log) => Math.abs(log - x[0]) > 1);

export function rowFigures(findings: Findings, { plots, changes }: ShownRows, contrast?: Contrast): Figure[] {
  const { volcano, ma, genome } = plots;
  return [
    volcano && contrast && volcanoFigure({ ...volcano, changes: changes.volcano as Uint8Array }, findings, contrast),
    ma && contrast && spansAbundances(ma) && maFigure({ ...ma, changes: changes.ma as Uint8Array }, findings, contrast),
    genome && genomeFigure({ ...genome, changes: changes.genome as Uint8Array }, findings, contrast),
  ].filter((figure) => typeof figure === "object");
}

export function diagnosticFigures(findings: Findings, diagnostics: Diagnostics): Figure[] {
  const { summary } = findings;
  const { histogram, nulls, pi0, curves } = diagnostics;
  if (summary.m === 0) return [];
  // The p-values of relabelled rows are ranks, which its own figure shows better.
  if (summary.relabelling) {
    const { byLabelling } = summary.relabelling;
    const wins = byLabelling.length > 0 ? [labellingsFigure(byLabelling, findings.noun)] : [];
    return [...componentFigures(findings), ...wins, discoveryFigure(curves, findings)];
  }
  return [
    ...componentFigures(findings),
    histogramFigure(histogram, summary.pi0),
    discoveryFigure(curves, findings),
    nulls.isDiscrete && nullCdfFigure(nulls),
    pi0 && pi0Figure(pi0, summary.pi0, nulls.isDiscrete),
    summary.groups && groupFigure(summary.groups),
  ].filter((figure) => typeof figure === "object");
}
