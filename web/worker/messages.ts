import type { FdrOptions } from "../../src/api/index.js";
import type { Warning } from "../../src/core/errors.js";
import type { Description, ReadOptions } from "../../src/io/index.js";
import type { OutputPlan, Settings } from "../../src/pipeline/index.js";
import type { Diagnostics, Findings } from "../../src/views/run/types.js";
import type { RowSource, ShownRows } from "../result/source.js";

/** What the first rows of a file show. */
export interface Inspection extends Description {
  header: string[];
  rows: string[][];
}

/** A job: the files of its arguments, in the lists that it opens, those that its options name, and its settings. */
export interface JobRequest {
  files: File[][];
  optionFiles: File[];
  settings: Settings;
  /** For two samples, whose settings name no groups. */
  groupNames?: [string, string];
}

export type Example = "expression" | "replicates";

/** A text file of the result. */
export interface Download extends Omit<OutputPlan, "style"> {
  name: string;
}

export const RESULT_NAME = "result.csv";

/** What the worker does. Each step needs the one before it, and the rows can be asked for at any time after `decide`. */
export interface Tasks extends RowSource {
  example(design: Example): Promise<{ files: File[]; command: string }>;
  inspect(files: File[], read: ReadOptions): Promise<Inspection[]>;
  count(plan: JobRequest): Promise<void>;
  decide(options: FdrOptions): Promise<[Findings, ShownRows]>;
  diagnose(): Promise<Diagnostics>;
  download(download: Download): Promise<{ file: Blob; warnings: Warning[] }>;
}

export type Request = { id: number; task: keyof Tasks; args: unknown[] } | "abort";

export type Reply =
  | { kind: "progress"; stage: string; fraction?: number }
  | { kind: "done"; id: number; value: unknown }
  | { kind: "failed"; id: number; message: string }
  | { kind: "aborted"; id: number };
