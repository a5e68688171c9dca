// The caller's side of the count, merge and test stages. The workers do all that takes long.
import { checkSetup, nullsOfSetup } from "../api/stored/setup.js";
import type { Tally } from "../api/stored/tally.js";
import { type TallyContent, writeTally } from "../api/stored/tally-file.js";
import { type ClassList, orientationBitsOf } from "../core/classes/class-list.js";
import { DEFAULT_LAMBDA, type EncodedP } from "../core/classes/encoded-p.js";
import { roomFor } from "../core/classes/merge.js";
import { type CutList, movePlaces, partOfList, slicesOf } from "../core/classes/slices.js";
import type { TestedClasses } from "../core/classes/tested-classes.js";
import type { Nulls } from "../core/laws/nulls.js";
import type { FdrSettings } from "../core/procedures/options.js";
import { cdfPointOf } from "../core/procedures/traits.js";
import { pooledCopy, recycleAll } from "../io/buffers.js";
import { inOrder } from "../threads/ordered.js";
import { inOwnTurns } from "../threads/turns.js";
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
  /** If the classes were tested. Their ids are then their numbers. */
  encoded: EncodedP;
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

const copyOf = ({ laws, lawStart, outcomes, counts, orientationCounts }: ClassList): ClassList => ({
  laws: pooledCopy(laws),
  lawStart: pooledCopy(lawStart),
  outcomes: pooledCopy(outcomes),
  counts: pooledCopy(counts),
  orientationCounts: orientationCounts && pooledCopy(orientationCounts),
});

/**
 * Merges lists a slice at a time, and tests them too if `control` is given, so that no worker repeats another's laws.
 * A lone list is its own result, whose outcomes the encoded p-values replace.
 */
async function mergeOnWorkers(
  workers: Workers,
  nulls: Nulls,
  lists: CutList[],
  control?: TestControl,
): Promise<{ list: ClassList; encoded: EncodedP; places: (Uint32Array | null)[] }> {
  const isLone = lists.length === 1;
  const test = control && { lambda: control.settings && cdfPointOf(control.settings) };
  const slices = isLone && !test ? [] : slicesOf(nulls, lists, SLICES_A_WORKER * workers.length);
  const joint = isLone ? lists[0] : roomFor(lists);
  const places = lists.map(({ counts }) => (isLone ? null : new Uint32Array(counts.length)));
  const cdfs = new Float64Array(test ? joint.lawStart.length : 0);
  let [done, laws, classes, hasLogarithms] = [0, 0, 0, false];
  for await (const { list, encoded, places: own, parts } of inOrder(workers, inOwnTurns(slices), (worker, parts) =>
    worker.call("mergeSlice", { nulls, parts: parts.map(copyOf), test }),
  )) {
    joint.outcomes.set(list.outcomes, classes);
    if (encoded) cdfs.set(encoded.cdf.values, laws);
    hasLogarithms ||= encoded?.hasLogarithms ?? false;
    if (!isLone) {
      joint.laws.set(list.laws, laws * nulls.lawWidth);
      joint.lawStart.set(movePlaces(list.lawStart, classes), laws);
      joint.counts.set(list.counts, classes);
      joint.orientationCounts?.set(list.orientationCounts ?? [], classes << orientationBitsOf(nulls));
      for (const [i, { lawStart }] of slices[done].entries()) {
        places[i]?.set(movePlaces(own[i] as Uint32Array, classes), lawStart[0]);
      }
    }
    laws += list.lawStart.length - 1;
    classes += list.counts.length;
    control?.onProgress?.((done + 1) / slices.length);
    done++;
    recycleAll(parts);
  }
  const list = partOfList(nulls, joint, 0, isLone ? joint.lawStart.length - 1 : laws);
  const cdf = { t: test?.lambda ?? DEFAULT_LAMBDA, values: cdfs.subarray(0, laws) };
  return { list, encoded: { encodedP: list.outcomes, hasLogarithms, cdf }, places };
}

/** Ends the partitions, and merges their classes. With `control` it also tests them, which uses up the outcomes. */
export async function mergePartitions(workers: Workers, spec: PartitionSpec, control?: TestControl): Promise<Merged> {
  const nulls = nullsOfSpec(spec);
  const listings = await Promise.all(workers.map((worker) => worker.call("listPartition", undefined)));
  const lists = listings.flatMap(({ tables }) => tables);
  const { list, encoded, places } = await mergeOnWorkers(workers, nulls, lists, control);
  const classOfId = await Promise.all(
    listings.map(({ tables }, i) =>
      workers[i].call(
        "numberIds",
        tables.map(({ ids, idCount }) => ({ ids, idCount, places: places.shift() ?? null })),
      ),
    ),
  );
  const total = (field: "rows" | "missing"): number => listings.reduce((sum, listing) => sum + listing[field], 0);
  return { spec, nulls, list, encoded, classOfId, rows: total("rows"), missing: total("missing") };
}

/** The tally keeps the result, so that `fit` finds it done. */
export async function testTally(workers: Workers, tally: Tally, control: TestControl = {}): Promise<TestedClasses> {
  const { list } = tally.listed();
  const copy = { ...list, outcomes: list.outcomes.slice() };
  return tally.tested((await mergeOnWorkers(workers, nullsOfSetup(tally), [copy], control)).encoded);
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
