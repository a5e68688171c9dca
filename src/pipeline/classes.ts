// The caller's side of the count, merge and test stages. The workers do all that takes long.
import { checkSetup, nullsOfSetup } from "../api/stored/setup.js";
import type { Tally } from "../api/stored/tally.js";
import { type TallyContent, writeTally } from "../api/stored/tally-file.js";
import type { ClassList } from "../core/classes/class-list.js";
import { type EncodedP, joinSlices, slicesOf } from "../core/classes/encoded-p.js";
import { TestedClasses } from "../core/classes/tested-classes.js";
import type { Nulls } from "../core/laws/nulls.js";
import type { FdrSettings } from "../core/procedures/options.js";
import { cdfPointOf } from "../core/procedures/traits.js";
import type { Worker } from "../threads/worker.js";
import { nullsOfSpec, type PartitionOperations, type PartitionSpec } from "./worker/partition.js";

type Workers = Worker<PartitionOperations>[];

/** Laws differ in cost, so each worker gets several slices to even that out. */
const SLICES_A_WORKER = 8;

/** The classes of all partitions. */
export interface Merged {
  spec: PartitionSpec;
  nulls: Nulls;
  list: ClassList;
  rows: number;
  missing: number;
  /** For each worker, the number of each id's class: its place in the list plus one, or 0. */
  classOfId: Uint32Array[];
}

export interface TestControl {
  /** Lets the workers also compute the F that this procedure is going to ask for. */
  settings?: FdrSettings;
  onProgress?(fraction: number): void;
}

export async function openPartitions(workers: Workers, spec: PartitionSpec): Promise<void> {
  await Promise.all(workers.map((worker) => worker.call("openPartition", spec, true)));
}

export async function mergePartitions(workers: Workers, spec: PartitionSpec): Promise<Merged> {
  const nulls = nullsOfSpec(spec);
  const listings = await Promise.all(workers.map((worker) => worker.call("listPartition", undefined)));
  const merged = await workers[0].call("mergeListings", { nulls, partitions: listings.map(({ tables }) => tables) });
  const total = (field: "rows" | "missing"): number => listings.reduce((sum, listing) => sum + listing[field], 0);
  return { spec, nulls, ...merged, rows: total("rows"), missing: total("missing") };
}

/** Splits a list by law, so that no worker repeats another's classes. The encoded p-values replace its outcomes. */
export async function testOnWorkers(
  workers: Workers,
  { nulls, list }: Pick<Merged, "nulls" | "list">,
  { settings, onProgress }: TestControl = {},
): Promise<EncodedP> {
  const lambda = settings && cdfPointOf(settings);
  const slices = slicesOf(nulls, list, SLICES_A_WORKER * workers.length);
  const tested: Omit<EncodedP, "encodedP">[] = new Array(slices.length);
  // The last laws are the costliest, so they go first.
  let next = slices.length;
  let done = 0;
  const work = async (worker: Workers[0]): Promise<void> => {
    while (next > 0) {
      const index = --next;
      const { laws, lawStart, outcomes } = slices[index];
      const slice = { laws: laws.slice(), lawStart: lawStart.slice(), outcomes: outcomes.slice() };
      const { encodedP, ...others } = await worker.call("testSlice", { nulls, slice, lambda });
      outcomes.set(encodedP);
      tested[index] = others;
      onProgress?.(++done / slices.length);
    }
  };
  // Two at a time, so that no worker waits for its next slice.
  await Promise.all([...workers, ...workers].map(work));
  return joinSlices(list.outcomes, tested);
}

/** It uses up the outcomes of the merged list. The ids of the tested classes are their numbers. */
export async function testMerged(workers: Workers, merged: Merged, control?: TestControl): Promise<TestedClasses> {
  return new TestedClasses(merged.nulls, merged.list, await testOnWorkers(workers, merged, control));
}

/** The tally keeps the result, so that `fit` finds it done. */
export async function testTally(workers: Workers, tally: Tally, control?: TestControl): Promise<TestedClasses> {
  const { list } = tally.listed();
  const copy = { nulls: nullsOfSetup(tally), list: { ...list, outcomes: list.outcomes.slice() } };
  return tally.tested(await testOnWorkers(workers, copy, control));
}

/** A tally file of classes that were counted with their orientations, and are not tested yet. */
export function tallyBytes(
  { spec, list, rows, missing }: Merged,
  {
    labels,
    part,
    ...origin
  }: { labels: Record<string, string>; part: string } & Pick<TallyContent, "inputs" | "isApproximate">,
): Uint8Array {
  const setup = checkSetup(spec.test, spec.options, labels, spec.shape);
  return writeTally({ setup, list, parts: rows > 0 ? [part] : [], rows, missing, ...origin });
}
