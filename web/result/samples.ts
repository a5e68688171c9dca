import { grouped, rounded } from "../../src/pipeline/wording.js";
import type { Findings } from "../../src/views/run/types.js";
import { type Child, element } from "../dom.js";
import { scrollingTable } from "./table.js";

/** By the names of the JSON summary. */
const TITLES: Record<string, string> = {
  name: "Sample",
  group: "Group",
  stratum: "Pair or batch",
  file: "File",
  librarySize: "Library size",
  normFactor: "Normalisation factor",
  sites: "Sites",
  depth: "Mean depth",
  level: "Level on shared sites",
  covered: "Share of rows with reads",
  distance: "Distance to its group",
  remark: "Check",
};

function cellText(value: unknown): string {
  if (typeof value !== "number") return String(value ?? "");
  return Number.isNaN(value) ? "NA" : value >= 1000 ? grouped(Math.round(value)) : rounded(value);
}

/** What the analysis says of each sample, if it has any. */
export function sampleParts({ summary }: Findings): Child[] {
  const told = (summary as { samples?: Record<string, unknown>[] }).samples;
  if (!told?.length) return [];
  // A sample's own mean level depends on which sites it covers, and would mislead.
  const samples = told.map(({ level: _, ...sample }, i): Record<string, unknown> => {
    const { covered, level, distance, isOutlier, copyOf } = summary.sampleChecks?.samples[i] ?? {};
    const remark = copyOf === undefined ? (isOutlier ? "stands out" : undefined) : `copy of ${copyOf}`;
    return { name: sample.name, remark, ...sample, level, covered, distance };
  });
  const fields = Object.keys(samples[0]).filter((field) => samples.some((sample) => sample[field] !== undefined));
  const rows = samples.map((sample) => fields.map((field) => cellText(sample[field])));
  return [
    element("h3", {}, "The samples"),
    scrollingTable(
      "The samples",
      fields.map((field) => TITLES[field] ?? field),
      rows,
    ),
  ];
}
