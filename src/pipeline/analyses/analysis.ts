// An analysis is the way from a user's files to the input of a test. A job is an analysis with its files opened.

import type { TestName } from "../../api/index.js";
import type { Options } from "../../core/check/option.js";
import type { Shape } from "../../core/laws/law.js";
import type { Batch, Source, Table } from "../../io/index.js";
import type { AddedColumn } from "../../io/output/added-columns.js";
import type { Notes } from "../notes.js";
import type { Run } from "../run.js";
import type { Effect } from "./effects.js";
import type { Settings } from "./settings.js";

export type { Settings };

/** What an analysis makes of one batch. Its arrays are reused for the next batch. */
export interface BatchRows {
  /** The first argument of the test's function, with NaN for missing and filtered rows. */
  columns: object;
  /** One column for each of the job's `effects`. */
  effects(): Float64Array[];
  /** One column for each of the job's `annotationTypes`. */
  annotations?(): AddedColumn[];
  /** Natural logs of p-values that the file itself holds, which stay finite where p underflows. */
  logP?(): Float64Array;
  /** With `logP`: the nominal p-values of relabelled rows, which take the place of their classes'. */
  p?(): Float64Array;
}

export interface Opened<Plan> {
  /** With the columns that were detected, so that opening it again needs no detection. */
  settings: Settings;
  table: Table;
  /** All that `read` needs, as plain data. */
  plan: Plan;
  /** The table's columns that the test reads, for messages. */
  origins: number[];
  effects: Effect[];
  /** The columns that end the output, by name. */
  annotationTypes?: Record<string, "STRING" | "INT64">;
  places: { name?: number; chromosome?: number; position?: number };
  /** The names of the two groups that are compared. Each effect says which is its baseline. */
  groupNames?: [string, string];
  /** Each with its columns of the table: a gene's count, or a site's methylated and unmethylated reads. */
  samples?: { name: string; group: number; columns: number[] }[];
  /** For regions: the sites that they are made of. Its last columns are each sample's methylated and unmethylated reads. */
  sites?: Table;
  /** For sites: the modifications that the rows may have. */
  modifications?: string[];
  /** For a test that takes lists of columns: their lengths. */
  shape?: Shape;
  /** The null laws rest on estimates, so no procedure's proof holds. */
  isApproximate?: boolean;
  /** Complete after a full pass. The samples of sites are checked only if this is called. */
  notes(): Promise<Notes>;
}

export interface Analysis<Own extends Settings = Settings, Plan = unknown> {
  /** A few words for a menu. */
  title: string;
  /** Another name of its command. */
  alias?: string;
  /** A line for `--help`. */
  description: string;
  /** The command's arguments, and what they are. */
  files: Record<string, string>;
  /** A table has a row for each test. Sites and genes come as samples, in two groups. */
  reads: "table" | "sites" | "genes";
  /** For a table: the part that each of `columns` plays. */
  roles?: string[];
  options: Options;
  /** The options that name a file. Each one that is given adds a list to `sources`, after those of the arguments. */
  fileOptions?: string[];
  /** It compares samples, so its method may be `relabel`. */
  canRelabel?: boolean;
  examples: string[];
  /** Absent if the rows cannot be counted in shards. */
  shardExample?: string;
  test(settings: Own): TestName;
  /** Refuses settings that no file could make right. */
  check?(settings: Own): void;
  /** Refuses settings under which a shard would need to see the others. */
  checkShard?(settings: Own): void;
  /** What can be said of a result that was merged from shards. `isApproximate` is what their tallies say. */
  mergedNotes?(settings: Own, isApproximate: boolean): Notes & Pick<Opened<Plan>, "isApproximate">;
  /** `sources` has a list for each file argument. */
  open(settings: Own, sources: Source[][], run: Run): Promise<Opened<Plan>>;
  /** It runs on any thread. */
  read(batch: Batch, plan: Plan, settings: Own): BatchRows;
}

export interface Job extends Opened<unknown> {
  test: TestName;
  testOptions: object;
  run: Run;
}
