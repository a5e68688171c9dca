// The two strands of a CpG become one site, at the cytosine of the forward strand.
import { refuse } from "../../core/errors.js";
import type { SiteFile } from "./site-file.js";
import type { Vocabulary } from "./vocabulary.js";

/** modkit's codes for cytosine, as letters and as ChEBI numbers. A dot is a bisulfite call. */
const ON_CYTOSINE = [".", "m", "h", "f", "c", "C", "21839", "27551", "76792", "76793", "76794"];

/** For each context and each modification, whether its sites are merged. A file that names none is taken for CpGs. */
export const mergedCodes = ({ contexts, modifications }: Vocabulary): [Uint8Array, Uint8Array] => [
  Uint8Array.from(contexts, (name) => Number([".", "CG", "HCG"].includes(name))),
  Uint8Array.from(modifications, (code) => Number(ON_CYTOSINE.includes(code))),
];

/** Refuses a file that does not tell its strands apart. Each piece now reaches one base further down. */
export function prepareToMerge({ name, layout, hasStrands, pieces: { firsts } }: SiteFile): void {
  if (layout && !hasStrands && !layout.mergesStrands) {
    const advice = "Use cytosine reports, or merge with coverage2cytosine --merge_CpG or MethylDackel --mergeContext.";
    refuse(`‹--merge-strands› cannot be applied: ${name} does not record a site's strand. ${advice}`);
  }
  for (const piece of firsts.keys()) firsts[piece]--;
}
