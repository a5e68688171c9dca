// The worker's side of the count, merge and test stages. A partition is the rows that one worker counts.
import type { TestName } from "../../api/index.js";
import type { TestColumns } from "../../api/stored/tally.js";
import type { ClassList } from "../../core/classes/class-list.js";
import type { Listing } from "../../core/classes/class-table.js";
import { Counter } from "../../core/classes/counter.js";
import { type EncodedP, testSlice } from "../../core/classes/encoded-p.js";
import { mergeLists, numberIds, type PlacedTable } from "../../core/classes/merge.js";
import { movePlaces } from "../../core/classes/slices.js";
import type { Shape } from "../../core/laws/law.js";
import { type Core, type Nulls, nullsOf } from "../../core/laws/nulls.js";
import { checkRows, type Rows } from "../../core/laws/rows.js";
import { core } from "../../core/wasm/generated/core.js";

export interface PartitionSpec {
  test: TestName;
  /** The test's options. */
  options: object;
  /** For a test that takes lists: their lengths. */
  shape?: Shape;
  /** Tally files need that, and so does a procedure with `needsOrientations`. */
  countsOrientations: boolean;
  /** A guess, which sizes the table. */
  expectedRows?: number;
}

export const nullsOfSpec = ({ test, options, shape }: PartitionSpec): Nulls => nullsOf(test, options, shape);

/** What a partition has counted. */
export interface PartitionListing {
  tables: Listing[];
  rows: number;
  missing: number;
}

export class Partition {
  private readonly counter: Counter;
  private rows = 0;

  /** By default it has a workspace of its own, so that it lasts and any number can be alive on one thread. */
  constructor(
    private readonly spec: PartitionSpec,
    workspace: Core = core.open(),
  ) {
    this.counter = new Counter(workspace, nullsOfSpec(spec), spec.countsOrientations, spec.expectedRows);
  }

  rowsOf(columns: TestColumns): Rows {
    return checkRows(this.spec.test, columns, this.spec.options);
  }

  /** Gives each row its row id, which is 0 for a missing row. A bad row throws, and spoils the partition. */
  count(rows: Rows, rowIds: Uint32Array = new Uint32Array(rows.length)): Uint32Array {
    this.counter.count(rows, rowIds);
    this.rows += rows.length;
    return rowIds;
  }

  finish(): PartitionListing {
    const tables = this.counter.finish();
    return { tables, rows: this.rows, missing: this.counter.missing };
  }
}

/** A part of each list, cut at the same laws. */
export interface SliceTask {
  nulls: Nulls;
  parts: ClassList[];
  /** Unless it is absent, the merged slice is tested too. */
  test?: { lambda?: number };
}

/** The parts go back to the caller, whose pool of buffers they came from. */
type MergedSlice = ReturnType<typeof mergeLists> & { parts: ClassList[]; encoded?: EncodedP };

function mergeSlice({ nulls, parts, test }: SliceTask): MergedSlice {
  for (const { lawStart } of parts) movePlaces(lawStart, -lawStart[0]);
  const merged = mergeLists(nulls, parts);
  return { ...merged, parts, encoded: test && testSlice(nulls, merged.list, test.lambda) };
}

/** A type, since an interface is no `Operations`. */
export type PartitionOperations = {
  openPartition(spec: PartitionSpec): void;
  /** Ends the partition. */
  listPartition(_?: undefined): PartitionListing;
  closePartition(_?: undefined): void;
  mergeSlice: typeof mergeSlice;
  numberIds(tables: PlacedTable[]): Uint32Array;
};

/** The state and the operations of one worker. `workspace` tells where its partitions count. */
export function partitionWorker(workspace?: () => Core): { operations: PartitionOperations; partition(): Partition } {
  let open: Partition | undefined;
  const partition = (): Partition => {
    if (open) return open;
    throw new Error("No partition is open.");
  };
  const operations: PartitionOperations = {
    openPartition(spec) {
      open = new Partition(spec, workspace?.());
    },
    listPartition() {
      const listing = partition().finish();
      open = undefined;
      return listing;
    },
    closePartition() {
      open = undefined;
    },
    mergeSlice,
    numberIds,
  };
  return { operations, partition };
}
