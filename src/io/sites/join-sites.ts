// Each file is inflated and parsed once, in any order. The join then walks the kept sites along the genome.
import { DiscreteFdrError } from "../../core/errors.js";
import { inOrder } from "../../threads/ordered.js";
import { inlineWorker } from "../../threads/worker.js";
import type { Source } from "../bytes/source.js";
import { createStore } from "../store.js";
import { packedTable } from "../table/column-table.js";
import { warnOnce } from "../table/make-table.js";
import type { Table } from "../table/types.js";
import type { SiteFormat } from "./formats.js";
import {
  FIRST_REPEAT,
  type JoinedBlock,
  type JoinPlan,
  type JoinRules,
  PLACE_COLUMNS,
  standInsOf,
} from "./join-ranges.js";
import { accountOf, chromosomesOf, namesOf, repeatWarnings, type SiteAccount } from "./join-statistics.js";
import { prepareToMerge } from "./merge-strands.js";
import { SITE_OPERATIONS, type SiteResources } from "./operations.js";
import { filtersOf, formatsOfGroups, type SiteOptions } from "./options.js";
import { rangeTasks } from "./ranges.js";
import { reconcileFiles } from "./reconcile.js";
import { readSiteFile, type SiteFile } from "./site-file.js";
import { unitedVocabulary } from "./vocabulary.js";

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
  /** What became of the sites. It needs one full pass. */
  account(): SiteAccount;
  /** @internal The same for each sample: its sites that pass the filters, whether or not the other group covers them. */
  sampleSums(): SampleSums[];
  /** @internal In the order of the rows. */
  chromosomes: string[];
  /** @internal Those that the files name. */
  contexts: string[];
  /** @internal Those that the rows may have. */
  modifications: string[];
}

/** @internal */
export interface SampleSums {
  sites: number;
  methylated: number;
  reads: number;
}

/** @internal Files whose counts are added up. Its columns are `methylated_` and `unmethylated_` with the name. */
export interface Sample {
  name: string;
  group: 0 | 1;
  sources: Source[];
}

type Input = JoinPlan["files"][number] & { source: Source };

/** An inflater keeps one core busy, so as many files are read at a time as there are workers. */
async function readFiles(inputs: Input[], options: SiteOptions, resources: SiteResources): Promise<SiteFile[]> {
  const formats = formatsOfGroups(options);
  const fractions = inputs.map(() => 0);
  const files: SiteFile[] = [];
  // The first file's failure is the one to report, whichever comes sooner.
  let failure = { file: inputs.length, error: undefined as unknown };
  let next = 0;
  async function readOneByOne(): Promise<void> {
    for (let file = next++; file < failure.file; file = next++) {
      const report = (fraction: number): void => {
        if (file > failure.file) throw failure.error;
        fractions[file] = fraction || 0;
        options.onProgress?.(fractions.reduce((sum, own) => sum + own) / inputs.length);
      };
      try {
        files[file] = await readSiteFile(
          inputs[file].source,
          formats[inputs[file].group],
          options.read,
          resources,
          report,
        );
      } catch (error) {
        if (file < failure.file) failure = { file, error };
      }
    }
  }
  await Promise.all(resources.workers.map(readOneByOne));
  if (failure.file < inputs.length) throw failure.error;
  return files;
}

/** @internal The sites that both groups cover, with two counts for each sample. Chromosomes come as the files have them. */
export async function joinSamples(
  samples: Sample[],
  options: SiteOptions,
  resources: SiteResources,
  rules: JoinRules = {},
): Promise<SiteTable> {
  const filters = filtersOf(options);
  const inputs = samples.flatMap(({ group, sources }, sample) =>
    sources.map((source): Input => ({ name: source.name, group, sample, source })),
  );
  const files = await readFiles(inputs, options, resources);
  const groups = [0, 1].map((group) => files.filter((_, file) => inputs[file].group === group));
  const doubts = await reconcileFiles(groups, options);
  const warnings = doubts.filter(({ code }) => !(rules.mergeStrands && code === "merged-strands"));
  if (rules.mergeStrands) for (const file of files) prepareToMerge(file);

  const pieces = files.flatMap(({ chromosomes }) => [...chromosomes.values()].flat());
  const asked = { contexts: filters.contexts, modifications: standInsOf(filters) };
  const named = unitedVocabulary(new Set(pieces.map(({ vocabulary }) => vocabulary)));
  const chromosomes = [...chromosomesOf(files)];
  const plan: JoinPlan = {
    files: inputs.map(({ source: _, ...file }) => file),
    samples: samples.length,
    ...rules,
    filters,
    vocabulary: unitedVocabulary([asked, named]),
  };
  let account: SiteAccount | undefined;
  let totals: Float64Array;

  async function* blocks(): AsyncGenerator<JoinedBlock["block"]> {
    const sums = new Float64Array(FIRST_REPEAT + files.length);
    const bySample = new Float64Array(3 * samples.length);
    let joined = 0;
    const tasks = rangeTasks(files, chromosomes);
    for await (const { block, statistics, sampleSums } of inOrder(resources.workers, tasks, (worker, task) =>
      worker.call("joinRanges", { plan, task }),
    )) {
      for (const [i, count] of statistics.entries()) sums[i] += count;
      for (const [i, sum] of sampleSums.entries()) bySample[i] += sum;
      for (const rows of block.batchRows ?? []) joined += rows;
      yield block;
    }
    totals = bySample;
    account = accountOf(groups, joined, sums);
    for (const warning of repeatWarnings(files, sums)) warnOnce(warnings, warning);
  }

  const columns = [...PLACE_COLUMNS, ...samples.flatMap(({ name }) => [`methylated_${name}`, `unmethylated_${name}`])];
  const table = await packedTable(groups.map(namesOf).join(" against "), columns, blocks, warnings);
  const [firstFormats, secondFormats] = groups.map((group) => group.flatMap(({ format }) => format ?? []));
  return {
    ...table,
    release: resources.close,
    formats: [firstFormats, secondFormats],
    chromosomes,
    contexts: named.contexts.slice(1),
    modifications: options.modCode === undefined ? named.modifications.slice(1) : [filters.modification],
    sampleSums: () =>
      samples.map((_, i) => ({ sites: totals[3 * i], methylated: totals[3 * i + 1], reads: totals[3 * i + 2] })),
    account(): SiteAccount {
      if (account) return account;
      throw new DiscreteFdrError(
        "unfinished-pass",
        "The account of the sites is known only after a full pass over them.",
      );
    },
  };
}

/** @internal Each side's files as one sample. */
export function pooledSamples(first: Source[], second: Source[]): Sample[] {
  if (!(first.length > 0 && second.length > 0))
    throw new DiscreteFdrError("invalid-option", "Each side needs a list of at least one file.");
  return [
    { name: "1", group: 0, sources: first },
    { name: "2", group: 1, sources: second },
  ];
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
  const resources = { workers: [inlineWorker(SITE_OPERATIONS)], ...createStore() };
  return joinSamples(pooledSamples(first, second), options, resources);
}
