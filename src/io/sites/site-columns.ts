// Layouts as `--site-columns` spells them, and as a header suggests them.
import { invalidOption, show } from "../../core/check/options.js";
import { DiscreteFdrError } from "../../core/errors.js";
import { findColumns, indexesWhere } from "../columns/find-column.js";
import { isChromosomeName, isPositionName, isTotalName, simplify } from "../columns/names.js";
import type { Table } from "../table/types.js";
import { fractionAt, percentAt, type SiteLayout, STRAND_OF_BASE } from "./layout.js";

const COUNT_PARTS = ["methylated", "unmethylated", "total"] as const;
const PARTS = ["chr", "position", "strand", ...COUNT_PARTS, "fraction", "percent", "context"] as const;

type Part = (typeof PARTS)[number];
export type Parts<Column = number> = Partial<Record<Part, Column>>;

export const EXAMPLE_COLUMNS = "chr=1,position=2,methylated=4,total=3";

function lackOf(parts: Parts<unknown>): string | undefined {
  const has = (part: Part): boolean => parts[part] !== undefined;
  if (!has("chr") || !has("position")) return "needs chr and position";
  if (has("fraction") && has("percent")) return "takes fraction or percent, not both";
  if (COUNT_PARTS.filter(has).length >= 2 || (has("total") && (has("fraction") || has("percent")))) return undefined;
  return "needs two of methylated, unmethylated and total, or total with fraction or percent";
}

export function parseSiteColumns(text: string): Parts<string> {
  if (typeof text !== "string") throw invalidOption("siteColumns", `a text such as ${EXAMPLE_COLUMNS}`, text);
  const refusal = (cause: string): DiscreteFdrError =>
    new DiscreteFdrError("invalid-option", `Option ‹siteColumns› ${cause}, as in ${EXAMPLE_COLUMNS}.`);
  const parts: Parts<string> = {};
  for (const item of text.split(",")) {
    const [, name, column] = /^\s*(\w+)\s*=\s*(.*\S)\s*$/.exec(item) ?? [];
    const part = PARTS.find((known) => known === name);
    if (!part) throw refusal(`has ${show(item)}, but takes ${PARTS.join(", ")}, each with a column`);
    if (parts[part]) throw refusal(`has ${part} twice, but takes each part once`);
    parts[part] = column;
  }
  const lack = lackOf(parts);
  if (lack) throw refusal(lack);
  return parts;
}

export function layoutOfColumns(table: Table, choices: Parts<string>): SiteLayout {
  const indexes = findColumns(table, Object.values(choices));
  const parts: Parts = Object.fromEntries(Object.keys(choices).map((part, i) => [part, indexes[i]]));
  const { chr, position, unmethylated, fraction, percent, ...others } = parts;
  return {
    chromosome: chr as number,
    position: position as number,
    base: 1,
    isBaseOpen: true,
    strandNames: STRAND_OF_BASE,
    unmethylated: unmethylated === undefined ? undefined : [unmethylated],
    level: fraction !== undefined ? fractionAt(fraction) : percent !== undefined ? percentAt(percent) : undefined,
    ...others,
  };
}

export function partsOf(layout: SiteLayout): Parts {
  const { chromosome: chr, position, strand, methylated, unmethylated, total, level, context, spellsContext } = layout;
  const share = level && { [level.scale === 1 ? "fraction" : "percent"]: level.column };
  const counts = { methylated, unmethylated: unmethylated?.[0], total };
  return { chr, position, strand, ...counts, ...share, context: spellsContext ? undefined : context };
}

/** The flags that read a file by these parts. */
export function flagsFor(parts: Parts, base: 0 | 1 = 1): string {
  const items = PARTS.flatMap((part) => (parts[part] === undefined ? [] : `${part}=${parts[part] + 1}`));
  return `‹--site-columns› ${items.join(",")}${base === 0 ? " ‹--zero-based›" : ""}`;
}

function partNamed(name: string): Part | undefined {
  const simple = simplify(name);
  if (isChromosomeName(name)) return "chr";
  if (isPositionName(name)) return "position";
  if (simple === "strand" || simple === "context") return simple;
  if (/percent|pct/.test(simple)) return "percent";
  if (/frac|ratio|beta|level|freq|rate/.test(simple)) return "fraction";
  if (/^(reads|count|num|n)?(u|ts)$|^tcount|(un|non)(meth|mod)|canonical/.test(simple)) return "unmethylated";
  if (/^(reads|count|num|n)?(m|x|mc|cs)$|^m?ccount|meth|^(count|n)?mod(ified|count)?$/.test(simple))
    return "methylated";
  return isTotalName(name) || /^(num|n)?reads$|^ctcount/.test(simple) ? "total" : undefined;
}

/** The parts that the header names, if they make a whole layout. */
export function partsByHeader(table: Table): Parts | undefined {
  const parts: Parts = {};
  for (const part of PARTS) [parts[part]] = indexesWhere(table, (name) => partNamed(name) === part);
  // A level's scale is a guess, which counts make needless.
  if (COUNT_PARTS.filter((part) => parts[part] !== undefined).length >= 2) parts.fraction = parts.percent = undefined;
  return lackOf(parts) ? undefined : parts;
}

/** The layout with its counts as the header names them, if that differs. A level in the file settles the matter. */
export function otherPartsByHeader(table: Table, layout: SiteLayout): Parts | undefined {
  const parts = partsOf(layout);
  const renamed = COUNT_PARTS.flatMap((part): [Part, Part][] => {
    const named = parts[part] === undefined ? undefined : partNamed(table.columns[parts[part]]);
    return named && named !== part && COUNT_PARTS.some((count) => count === named) ? [[part, named]] : [];
  });
  if (renamed.length === 0 || (layout.level && layout.methylated !== undefined)) return undefined;
  const other = { ...parts };
  for (const [part] of renamed) other[part] = undefined;
  for (const [part, named] of renamed) other[named] = parts[part];
  return lackOf(other) ? undefined : other;
}
