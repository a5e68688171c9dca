// Each file is inflated and parsed once, in any order. The join then walks the kept sites along the genome.

import { refuse } from "../../core/errors.js";
import { inOrder } from "../../threads/ordered.js";
import { inlineWorker, type Worker } from "../../threads/worker.js";
import { recycle } from "../buffers.js";
import type { Source } from "../bytes/source.js";
import { createStore, type Keep, type Store } from "../store.js";
import { packedTable, rowsOfBlock } from "../table/column-table.js";
import { type KeptBlock, keepBlock, loadBlocks } from "../table/kept-table.js";
import type { Table } from "../table/types.js";
import { ChromosomeNames, chromosomesOf } from "./chromosomes.js";
import type { SiteFormat } from "./formats.js";
import { type JoinPlan, PLACE_COLUMNS, standInsOf } from "./join-range.js";
import {
  accountOf,
  FIRST_SAMPLE_SUM,
  namesOf,
  nearMissWarnings,
  repeatWarnings,
  type SampleSums,
  type SiteAccount,
  sampleSumsOf,
} from "./join-statistics.js";
import { prepareToMerge } from "./merge-strands.js";
import { SITE_OPERATIONS } from "./operations.js";
import { checkOptionsApply, filtersOf, formatsOfGroups, type JoinRules, type SiteOptions } from "./options.js";
import { joinRanges } from "./ranges.js";
import { countNamesOf, fileWarnings, matchPrefixes } from "./reconcile.js";
import { type Parsers, readSiteFiles, type SiteFile } from "./site-file.js";
import { isTableSample } from "./table-samples.js";
import { unitedVocabulary, type Vocabulary } from "./vocabulary.js";

/** The columns of a `SiteTable`. `counts` are Fisher's a, b, c and d. */
export const SITE_COLUMNS = {
  chromosome: 0,
  position: 1,
  strand: 2,
  context: 3,
  modification: 4,
  counts: [5, 6, 7, 8],
} as const;

export interface SiteTable extends Table {
  /** Of the files of each side that have rows. */
  formats: [SiteFormat[], SiteFormat[]];
  /** What became of the sites. */
  account(): SiteAccount;
  /** @internal */
  sampleSums: SampleSums[];
  /** @internal What the files of each sample have, before any filter. */
  sampleContents: { chromosomes: string[]; modifications: string[] }[];
  /** @internal Each one's labels are the chromosomes from `firstChromosome` on. */
  kept: (KeptBlock & { firstLine: number; firstChromosome: number })[];
  /** @internal In the order of the rows. */
  chromosomes: string[];
  /** @internal Those that the files name. */
  contexts: string[];
  /** @internal Those that the rows may have. */
  modifications: string[];
}

/** @internal Files whose counts are added up. Any may be a `sampleInTable`. Its name ends those of its two columns. */
export interface SiteSample {
  name: string;
  sources: Source[];
}

/** @internal Who parses and joins, where the parsed sites wait, and where the joined ones do. */
export interface JoinResources {
  workers: Worker<typeof SITE_OPERATIONS>[];
  openStore(): Store;
  keep: Keep;
}

const vocabularyOf = (files: SiteFile[]): Vocabulary => unitedVocabulary(files.map(({ vocabulary }) => vocabulary));

/** Of a run's progress. */
const READING_SHARE = 0.85;

/** An inflater keeps one core busy, so each worker has a file to read, while one more is being opened. */
async function readFiles(
  inputs: { source: Source; group: number }[],
  options: SiteOptions,
  parsers: Parsers,
): Promise<SiteFile[]> {
  const formats = formatsOfGroups(options);
  const readers = new Map<unknown, number[]>();
  for (const [i, { source }] of inputs.entries()) {
    const key = isTableSample(source) ? source.table : i;
    readers.set(key, [...(readers.get(key) ?? []), i]);
  }
  const passes = [...readers.values()];
  const fractions = passes.map(() => 0);
  const files: SiteFile[] = [];
  // The first file's failure is the one to report, whichever comes sooner.
  let failure = { pass: passes.length, error: undefined as unknown };
  let next = 0;
  const workers = parsers.workers.length;
  async function readOneByOne(): Promise<void> {
    for (let pass = next++; pass < failure.pass; pass = next++) {
      const report = (fraction: number): void => {
        if (pass > failure.pass) throw failure.error;
        fractions[pass] = fraction || 0;
        options.onProgress?.((READING_SHARE * fractions.reduce((sum, own) => sum + own)) / passes.length);
      };
      const own = passes[pass].map((i) => inputs[i]);
      try {
        const read = await readSiteFiles(
          own.map(({ source }) => source),
          formats[own[0].group],
          options.read,
          parsers,
          report,
        );
        for (const [i, file] of read.entries()) files[passes[pass][i]] = file;
      } catch (error) {
        if (pass < failure.pass) failure = { pass, error };
      }
    }
  }
  await Promise.all(Array.from({ length: workers > 1 ? workers + 1 : 1 }, readOneByOne));
  if (failure.pass < passes.length) throw failure.error;
  return files;
}

/**
 * @internal Reads and joins the samples once, and gives a table for each contrast: the sites that both its groups cover,
 * with two counts for each of their samples. A contrast has the group of every sample: 0, 1, or −1 for neither.
 */
export async function joinSamples(
  samples: SiteSample[],
  contrasts: number[][],
  options: SiteOptions,
  { workers, openStore, keep }: JoinResources,
  rules: JoinRules = {},
  takeAnyTwo = contrasts.map(() => false),
): Promise<SiteTable[]> {
  const filters = filtersOf(options, rules);
  const inputs = samples.flatMap(({ sources }, sample) =>
    sources.map((source) => ({ source, sample, group: Number(contrasts[0][sample] !== 0) })),
  );
  const pieceStore = openStore();
  const files = await readFiles(inputs, options, { workers, keep: pieceStore.keep, names: new ChromosomeNames() });
  checkOptionsApply(options, files);
  const countNames = countNamesOf(files);
  const renamed = matchPrefixes(files);
  const chromosomes = chromosomesOf(files);
  const sides = contrasts.map((groups) =>
    [0, 1].map((group) => files.filter((_, i) => groups[inputs[i].sample] === group)),
  );
  const doubts = await Promise.all(sides.map((groups) => fileWarnings(groups, options, renamed)));
  if (filters.mergeStrands) for (const file of files) prepareToMerge(file);

  const named = vocabularyOf(files);
  const contents = samples.map((_, sample) => {
    const own = files.filter((_file, i) => inputs[i].sample === sample);
    return { chromosomes: chromosomesOf(own), modifications: vocabularyOf(own).modifications.slice(1) };
  });
  const vocabulary = unitedVocabulary([{ contexts: filters.contexts, modifications: standInsOf(filters) }, named]);
  const plan: JoinPlan = {
    files: inputs.map(({ source, sample }) => ({ name: source.name, sample })),
    contrasts,
    takeAnyTwo,
    filters,
    vocabulary,
  };
  const totals = contrasts.map((groups) => ({
    kept: [] as SiteTable["kept"],
    rows: 0,
    statistics: new Float64Array(FIRST_SAMPLE_SUM + 3 * groups.filter((group) => group >= 0).length),
  }));
  const repeats = new Float64Array(files.length);
  const joined = inOrder(workers, joinRanges(files), async (worker, range) => ({
    ...(await worker.call("joinRange", { plan, range })),
    range,
  }));
  for await (const { contrasts: found, repeats: more, range } of joined) {
    options.onProgress?.(READING_SHARE + (1 - READING_SHARE) * range.progress);
    for (const [file, count] of more.entries()) repeats[file] += count;
    for (const [i, { block, statistics }] of found.entries()) {
      const total = totals[i];
      for (const [j, count] of statistics.entries()) total.statistics[j] += count;
      const { firstChromosome } = range;
      if (rowsOfBlock(block) > 0)
        total.kept.push({ ...keepBlock(block, keep), firstLine: total.rows + 1, firstChromosome });
      total.rows += rowsOfBlock(block);
      recycle(block.bytes);
    }
  }
  pieceStore.close();

  return Promise.all(
    totals.map(async ({ kept, rows, statistics }, i): Promise<SiteTable> => {
      const names = samples.filter((_, sample) => contrasts[i][sample] >= 0).map(({ name }) => name);
      const places = countNames ? PLACE_COLUMNS.with(SITE_COLUMNS.modification, "alleles") : PLACE_COLUMNS;
      const counted = countNames ?? ["methylated", "unmethylated"];
      const columns = [...places, ...names.flatMap((name) => counted.map((what) => `${what}_${name}`))];
      const warnings = doubts[i].filter(({ code }) => !(filters.mergeStrands && code === "merged-strands"));
      warnings.push(...repeatWarnings(files, repeats), ...nearMissWarnings(statistics));
      const [first, second] = sides[i].map((group) => group.flatMap(({ format }) => format ?? []));
      const account = accountOf(sides[i], rows, statistics);
      return {
        ...(await packedTable(sides[i].map(namesOf).join(" against "), columns, () => loadBlocks(kept), warnings)),
        isPacked: false,
        kept,
        formats: [first, second],
        chromosomes,
        contexts: named.contexts.slice(1),
        modifications: countNames
          ? []
          : options.modCode === undefined
            ? named.modifications.slice(1)
            : [filters.modification],
        sampleSums: sampleSumsOf(statistics),
        sampleContents: contents.filter((_, sample) => contrasts[i][sample] >= 0),
        account: () => account,
      };
    }),
  );
}

/**
 * The sites covered on both sides, with each side's replicates summed. Positions are counted from 1. Chromosomes come as
 * `first` has them. In R: methylKit's `pool` and `unite`.
 *
 * @example
 * const sites = await joinSites([wildType], [mutant], { context: "CG" });
 * for await (const batch of sites.batches()) SITE_COLUMNS.counts.map((column) => batch.counts(column));
 */
export async function joinSites(first: Source[], second: Source[], options: SiteOptions = {}): Promise<SiteTable> {
  if (!(first.length > 0 && second.length > 0)) refuse("Each side needs a list of at least one file.");
  const samples = [first, second].map((sources, side) => ({ name: String(side + 1), sources }));
  const resources = { workers: [inlineWorker(SITE_OPERATIONS)], openStore: createStore, keep: createStore().keep };
  return (await joinSamples(samples, [[0, 1]], options, resources))[0];
}
