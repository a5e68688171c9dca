// The samples of a table that holds several.
import { show } from "../../core/check/options.js";
import { DiscreteFdrError, refuse } from "../../core/errors.js";
import type { Source } from "../bytes/source.js";
import { openAnyTable } from "../table/open-table.js";
import type { ReadOptions } from "../table/types.js";
import { findSiteFormat, siteFormat } from "./formats.js";
import type { SiteLayout } from "./layout.js";

/** It stands wherever the file of one sample would. All samples of one `table` are read in one pass. */
export interface TableSample extends Source {
  table: Source;
  /** Its name, or its place counted from 0. */
  sample: string | number;
}

export const sampleInTable = (table: Source, sample: string | number): TableSample => ({
  name: `${table.name}:${typeof sample === "number" ? sample + 1 : sample}`,
  open: () => table.open(),
  table,
  sample,
});

export const isTableSample = (source: Source): source is TableSample => "sample" in source;

/** The names of a table's samples, or their number if it has no names. Undefined for a format of one sample a file. */
export async function samplesInTable(source: Source, options?: ReadOptions): Promise<string[] | number | undefined> {
  const table = await openAnyTable(source, options);
  const format = table.preview.length > 0 ? findSiteFormat(table) : undefined;
  const samples = format && siteFormat(format).layout(table).samples;
  if (!samples) return undefined;
  const names = samples.flatMap(({ name }) => name ?? []);
  return new Set(names).size === samples.length ? names : samples.length;
}

/** A list for each sample of a lone table. Any other lists stay as they are. */
export async function listsOfSamples(lists: Source[][], options?: ReadOptions): Promise<Source[][]> {
  const [source, other] = lists.flat();
  const samples = source && !other ? await samplesInTable(source, options) : undefined;
  if (samples === undefined) return lists;
  const all = typeof samples === "number" ? Array.from({ length: samples }, (_, i) => i) : samples;
  return all.map((sample) => [sampleInTable(source, sample)]);
}

/** The layout of what a source stands for, in a table of this name and layout. */
export function layoutOfSample(name: string, { samples = [{}], ...common }: SiteLayout, source: Source): SiteLayout {
  if (!isTableSample(source)) {
    if (samples.length === 1 && !common.hasBaseCounts) return { ...common, ...samples[0] };
    refuse(
      samples.length > 1
        ? `${name} holds ${samples.length} samples. Give it as the only file, with a label for each in option ‹design›.`
        : `${name} is a sync file, whose alleles are chosen over all samples. Put them all in one file.`,
    );
  }
  const { sample } = source;
  const own = typeof sample === "number" ? samples[sample] : samples.find((other) => other.name === sample);
  if (own) return { ...common, ...own };
  throw new DiscreteFdrError(
    "unknown-column",
    `${name} has no sample ${show(typeof sample === "number" ? sample + 1 : sample)}.`,
  );
}
