// What the names of files and columns say about samples and their groups. It is only ever a proposal.

import { baseName } from "../../src/io/bytes/source.js";

const ENDINGS =
  /(\.(b?gz|zst|txt|tsv|csv|tab|out|cov|bed|bedgraph|bedmethyl|bismark|deduplicated|sorted|CX_report|CpG_report|myCpG|ReadsPerGene|counts?|htseq|bam|sf|genes|results|xlsx|parquet))+$/i;
/** What the sequencer, Trim Galore, Bismark and STAR add to a sample's name. */
const ADDED =
  /(_S\d+(_L\d{3})?(_R[12]_001)?)?((_R?[12])?_val_[12]|_trimmed)?(_bismark_\w+|[._]?Aligned\.\w+|_?ReadsPerGene|_CpG)?$/;
const LANE = /_L\d{3}/;
const REPLICATE = /(?:[\s_.-]*rep(?:licate)?[\s_.]?|[\s_.-]+r|[\s_.]+|-)?(\d+)$/i;
const REPLICATE_LETTER = /(?:[\s_.-]+|(?<=\d))[a-z]$/i;
/** A number after one of these is a condition. */
const QUANTITY = /(^|[^a-z])(d|day|t|time|h|hour|w|wk|week|dose|stage|passage)[\s_.-]*\d+$/i;

const areDistinct = (names: string[]): boolean => new Set(names).size === names.length;

const shortName = (path: string): string => {
  const base = baseName(path);
  return base.replace(ENDINGS, "").replace(ADDED, "") || base;
};

/** Files of one name, as Salmon writes them, are called after their folders. Lanes share a name, and so are one sample. */
export function sampleNames(paths: string[]): string[] {
  const short = paths.map(shortName);
  const taken = new Set<string>();
  return paths.map((path, i) => {
    const namesakes = paths.filter((_, j) => short[j] === short[i]);
    const lanes = namesakes.map((other) => LANE.exec(other)?.[0] ?? "");
    if (namesakes.length === 1 || (areDistinct(lanes) && !lanes.includes(""))) return short[i];
    const folders = namesakes.map((other) => other.split("/").at(-2) ?? "");
    const stem = areDistinct(folders) && !folders.includes("") ? (path.split("/").at(-2) as string) : short[i];
    let name = stem;
    for (let copy = 2; taken.has(name); copy++) name = `${stem} (${copy})`;
    taken.add(name);
    return name;
  });
}

/** Without the whole words that all start with or end in. A sign stays, as in dox+ and dox-. */
function distinctParts(stems: string[]): string[] {
  let words = stems.map((stem) => stem.split(/(?<=[\s_.]|-(?=.))(?![\s_.-])/));
  const bare = (word = ""): string => word.replace(/[\s_.-]+$/, "");
  for (const [at, rest] of [
    [0, (own: string[]) => own.slice(1)],
    [-1, (own: string[]) => own.slice(0, -1)],
  ] as const) {
    while (words.every((own) => bare(own.at(at)) === bare(words[0].at(at)) && /\p{L}/u.test(rest(own).join(""))))
      words = words.map(rest);
  }
  const parts = words.map((own, i) => (stems[i].endsWith(own.join("")) ? own.join("") : bare(own.join(""))));
  return new Set(parts).size === new Set(stems).size ? parts : stems;
}

export interface GuessedGroups {
  /** Each sample's, or empty. */
  groups: string[];
  /** Only replicates' marks were taken off, and each group has several. */
  isClear: boolean;
}

/** The groups are the names without their replicates' marks. Nothing else is taken out, so no conditions are pooled. */
export function guessGroups(all: string[]): GuessedGroups {
  const names = [...new Set(all)];
  const spread = (groups: string[]): string[] => all.map((name) => groups[names.indexOf(name)]);
  if (names.length === 2) {
    const [first, second] = names.map((name) => REPLICATE.exec(name));
    const isMarked = first?.[0] === second?.[0] && first?.index && second?.index;
    return {
      groups: spread(distinctParts(isMarked ? names.map((name) => name.replace(REPLICATE, "")) : names)),
      isClear: true,
    };
  }
  for (const mark of [REPLICATE, REPLICATE_LETTER]) {
    const stems = names.map((name) => (mark === REPLICATE && QUANTITY.test(name) ? name : name.replace(mark, "")));
    const kinds = new Set(stems);
    if (kinds.size < 2 || kinds.size === names.length || kinds.has("")) continue;
    const numbers = names.map((name) => Number(mark.exec(name)?.[1] ?? 0));
    const areRepeated = stems.every((stem) => stems.indexOf(stem) !== stems.lastIndexOf(stem));
    return { groups: spread(distinctParts(stems)), isClear: areRepeated && Math.max(...numbers) <= names.length };
  }
  return { groups: all.map(() => ""), isClear: false };
}

/** Words of the names that take a few values, such as a disease and a cell type: a column for each. */
export function wordColumns(names: string[]): string[][] {
  const words = names.map((name) => name.split(/[\s_.-]+/));
  if (words.some(({ length }) => length !== words[0].length)) return [];
  return (words[0] ?? [])
    .map((_, i) => words.map((own) => own[i]))
    .filter((values) => !LANE.test(`_${values[0]}`))
    .filter((values) => new Set(values).size > 1 && new Set(values).size <= names.length / 2);
}
