import type { Source } from "../../../io/index.js";
import { pooledSamples, type Sample } from "../../../io/sites/join-sites.js";
import { groupsOf } from "../design.js";
import { type MethylationSettings, refuse } from "./settings.js";

/** Names such as A_1 come from the design, and not from the files, so that all shards have the same columns. */
export const sampleNames = (design: string[]): string[] =>
  design.map((label, i) => `${label}_${design.slice(0, i + 1).filter((other) => other === label).length}`);

export const filesOf = (sources: Source[]): string => sources.map(({ name }) => name).join(",");

export const poolsFiles = (samples: Sample[]): boolean => samples.some(({ sources }) => sources.length > 1);

const ENDINGS = /(\.(b?gz|zst|txt|tsv|cov|bed|bedgraph|bismark|CX_report|CpG_report|myCpG))+$/i;

/** The labels of the design, or else the names of two single files, if they tell anything. */
export function groupNamesOf({ design }: MethylationSettings, samples: Sample[]): [string, string] | undefined {
  if (design) return groupsOf(design).map(({ label }) => label) as [string, string];
  const paths = samples.flatMap(({ sources }) => sources.map(({ name }) => name));
  const [first, second] = paths.map((path) => path.replace(/^.*[\\/]/, "").replace(ENDINGS, ""));
  const areTelling =
    paths.length === 2 && first !== second && !paths.some((path) => /^(\/dev\/|\/proc\/|standard input$)/.test(path));
  return areTelling ? [first, second] : undefined;
}

/** `lists` has the files of each sample. */
export function samplesOf({ design }: MethylationSettings, lists: Source[][]): Sample[] {
  if (!design) {
    if (lists.length === 2) return pooledSamples(lists[0], lists[1]);
    const advice = lists.length > 2 ? " For replicates, give each file's group with option design, as in A,A,B,B." : "";
    refuse(`Two samples are needed, but ${lists.length === 1 ? "one was" : `${lists.length} were`} given.${advice}`);
  }
  if (lists.length !== design.length) {
    const found = `there are ${lists.length} samples: ${lists.slice(0, 30).map(filesOf).join(" ")}`;
    const hint = lists.flat().length === design.length ? " Files joined by commas are one sample: use spaces." : "";
    refuse(`Option design has ${design.length} labels, but ${found}.${hint}`);
  }
  return sampleNames(design).map((name, i) => ({ name, group: design[i] === design[0] ? 0 : 1, sources: lists[i] }));
}
