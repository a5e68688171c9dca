import type { Options } from "../../core/check/option.js";
import { checkKeys, choice, flag, invalidOption, wholeNumber } from "../../core/check/options.js";
import { refuse } from "../../core/errors.js";
import type { ReadOptions } from "../table/types.js";
import { SITE_FORMATS, type SiteFormat } from "./formats.js";
import type { Stated } from "./recognise.js";
import { EXAMPLE_COLUMNS, parseSiteColumns } from "./site-columns.js";
import type { SiteFile } from "./site-file.js";
import { contextName } from "./vocabulary.js";

export interface SiteOptions {
  /** One for all files, or one for each side. */
  format?: SiteFormat | [SiteFormat, SiteFormat];
  /** For any other format, as `chr=1,position=2,methylated=4,total=3`. */
  siteColumns?: string;
  /** The files count positions from 0, where their format leaves that open. */
  zeroBased?: boolean;
  /** `CG` (or `CpG`), `CHG`, `CHH` or a motif of modkit; several with commas between. */
  context?: string;
  /** The least coverage of each side, after pooling. Default 1. */
  minCoverage?: number;
  /** A modification code of modkit, such as `m` or `h`. */
  modCode?: string;
  read?: ReadOptions;
  /** Hears how far reading the files has come, and may throw to stop it. */
  onProgress?(fraction: number): void;
}

/** How methylation files are read. */
export const SITE_OPTIONS: Options = {
  format: {
    label: "Format",
    help: `${SITE_FORMATS.join(", ")}; or one a side, with a comma (default: detected)`,
    kind: "one-or-list",
    placeholder: "name",
  },
  siteColumns: {
    label: "Columns of another format",
    help: `for any other format, as ${EXAMPLE_COLUMNS}; also unmethylated, fraction, percent, strand, context`,
    kind: "text",
    placeholder: "parts",
  },
  zeroBased: {
    label: "Counted from 0",
    help: "positions count from 0, where the format leaves that open",
    kind: "flag",
    fallback: false,
  },
  context: { label: "Context", help: "keep only CG, CHG or CHH sites, or a list of these", kind: "text" },
  modCode: {
    label: "bedMethyl code",
    help: "keep only this bedMethyl modification, such as m or h",
    kind: "text",
    placeholder: "code",
  },
};

const KEYS = [...Object.keys(SITE_OPTIONS), "minCoverage", "read"];

/** Those of an analysis's settings that the reader of sites takes. */
export const siteOptionsOf = (settings: SiteOptions): SiteOptions =>
  Object.fromEntries(Object.entries(settings).filter(([name]) => KEYS.includes(name)));

export interface SiteFilters {
  /** None means all. */
  contexts: string[];
  /** A dot means all. */
  modification: string;
  minCoverage: number;
  /** A sample with more reads at a site has none there. */
  maxCoverage: number;
  mergeStrands: boolean;
}

/** What the command asks of a join, beyond the options of `joinSites`. */
export type JoinRules = Partial<Pick<SiteFilters, "maxCoverage" | "mergeStrands">>;

/** What the options say of each group's files. */
export function formatsOfGroups({ format, siteColumns, zeroBased }: SiteOptions): Stated[] {
  if (Array.isArray(format) && format.length !== 2)
    throw invalidOption("format", "one format, or one for each side", format);
  flag("zeroBased", zeroBased);
  const columns = siteColumns === undefined ? undefined : parseSiteColumns(siteColumns);
  const given = (Array.isArray(format) ? format : [format, format]).map((name): SiteFormat | undefined =>
    name === undefined ? columns && "columns" : choice<SiteFormat>("format", name, [...SITE_FORMATS, "columns"], name),
  );
  if (given.includes("columns") !== (columns !== undefined)) {
    const message = columns
      ? "Give option ‹siteColumns› or option ‹format›, not both. For one side of each, give ‹--format› columns,NAME or NAME,columns."
      : "The format columns needs option ‹siteColumns›.";
    refuse(message);
  }
  // Beside columns of the user's own, a named format keeps its base.
  return given.map((name) =>
    name === "columns" ? { columns, zeroBased } : { format: name, zeroBased: !columns && zeroBased },
  );
}

export function filtersOf(
  options: SiteOptions,
  { maxCoverage = Infinity, mergeStrands = false }: JoinRules,
): SiteFilters {
  checkKeys(options, [...KEYS, "onProgress"]);
  const { context, modCode } = options;
  const contexts = context === undefined ? [] : String(context).split(",").map(contextName);
  if (!contexts.every((name) => /^[ACGTRYSWKMBDHVN]+$/.test(name)))
    throw invalidOption("context", "CG, CHG, CHH or a motif", context);
  if (modCode !== undefined && !/^([A-Za-z]|\d+)$/.test(modCode))
    throw invalidOption("modCode", "a letter such as m or h, or a ChEBI number", modCode);
  return {
    contexts,
    modification: String(modCode ?? "."),
    minCoverage: wholeNumber("minCoverage", options.minCoverage, 0, 1),
    maxCoverage,
    mergeStrands,
  };
}

/** Refuses an option that the files give nothing to work on. */
export function checkOptionsApply({ context, modCode, zeroBased }: SiteOptions, files: SiteFile[]): void {
  // A file without rows might have been the one that knows.
  if (files.some(({ layout }) => !layout)) return;
  if (zeroBased && files.every(({ layout }) => layout?.base === 1)) {
    const advice = "To read them otherwise, give ‹--site-columns› too.";
    refuse(`‹--zero-based› cannot be applied: these files count from 1. ${advice}`);
  }
  if (context !== undefined && !files.some(({ hasContexts }) => hasContexts)) {
    const advice = "Leave it out if they hold that context alone, or use cytosine reports.";
    refuse(`‹--context› cannot be applied: these files do not record a site's context. ${advice}`);
  }
  if (modCode !== undefined && modCode !== "m" && files.every(({ layout }) => layout?.modification === undefined)) {
    refuse("‹--mod-code› cannot be applied: only bedMethyl files record a modification.");
  }
}
