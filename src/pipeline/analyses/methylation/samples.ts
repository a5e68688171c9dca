import type { Design } from "../../../core/design/design.js";
import { refuse } from "../../../core/errors.js";
import { baseName } from "../../../io/bytes/source.js";
import type { Source } from "../../../io/index.js";
import { isTableSample } from "../../../io/sites/table-samples.js";
import { designOf } from "../design.js";
import type { MethylationSettings } from "./settings.js";

export const filesOf = (sources: Source[]): string => sources.map(({ name }) => name).join(",");

const ENDINGS = /(\.(b?gz|zst|txt|tsv|cov|bed|bedgraph|bismark|CX_report|CpG_report|myCpG))+$/i;

/** The names of two single files, if they tell anything. */
export function groupNamesOfFiles(lists: Source[][]): [string, string] | undefined {
  const samples = lists
    .flat()
    .flatMap((source) => (isTableSample(source) && typeof source.sample === "string" ? source.sample : []));
  if (samples.length === 2) return [samples[0], samples[1]];
  const paths = lists.flat().map(({ name }) => name);
  const [first, second] = paths.map((path) => baseName(path).replace(ENDINGS, ""));
  const areTelling =
    paths.length === 2 && first !== second && !paths.some((path) => /^(\/dev\/|\/proc\/|standard input$)/.test(path));
  return areTelling ? [first, second] : undefined;
}

/** `lists` has the files of each sample. Without labels there are two samples, called 1 and 2. */
export function designOfFiles(settings: MethylationSettings, lists: Source[][]): Design {
  const { design } = settings;
  if (!design) {
    if (lists.length === 2) return designOf({ design: ["1", "2"] }, ["1", "2"]);
    const advice =
      lists.length > 2 ? " For replicates, give each sample's group with option ‹design›, as in A,A,B,B." : "";
    refuse(`Two samples are needed, but ${lists.length === 1 ? "one was" : `${lists.length} were`} given.${advice}`);
  }
  if (lists.length !== design.length) {
    const found = `there are ${lists.length} samples: ${lists.slice(0, 30).map(filesOf).join(" ")}`;
    const hint = lists.flat().length === design.length ? " Files joined by commas are one sample: use spaces." : "";
    refuse(`Option ‹design› has ${design.length} labels, but ${found}.${hint}`);
  }
  return designOf(settings);
}
