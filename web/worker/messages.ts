import type { FdrOptions } from "../../src/api/index.js";
import type { MessagePart } from "../../src/core/errors.js";
import type { Description, ReadOptions } from "../../src/io/index.js";
import type { OutputPlan, Settings } from "../../src/pipeline/index.js";
import type { Choices, Sheet } from "../../src/pipeline/study/index.js";
import type { Diagnostics, Findings } from "../../src/views/run/types.js";
import type { RowSource, ShownRows } from "../result/source.js";

/** A file as the user gave it. */
export interface ChosenFile {
  file: File;
  /** With the folders that it was dropped in. */
  path: string;
}

/** What the first rows of a file show. */
export interface Inspection extends Description {
  header: string[];
  rows: string[][];
  numericColumns: number[];
  /** If it may hold several: proportions at sites, or else columns of counts. */
  samples?: { name: string; column: number; isSite: boolean }[];
  sheet?: Sheet;
  /** Why it could not be read. */
  problem?: MessagePart[];
}

export interface JobRequest {
  settings: Settings;
  /** The one file of a test, or the one that holds all samples. */
  table?: ChosenFile;
  /** `lists` has the files of each sample that is compared, and `columns` its place if they are in the table. */
  study?: {
    sheet: Sheet;
    choices: Choices;
    lists: ChosenFile[][];
    columns: number[];
    regions?: ChosenFile;
    genes?: ChosenFile;
  };
  /** The command that does the same, up to the procedure's options, and where it writes. */
  words: string[];
  output: string;
}

export type Example = "expression" | "replicates";

/** A text file of the result. */
export interface Download extends Omit<OutputPlan, "style"> {
  name: string;
}

export const RESULT_NAME = "result.csv";
export const SHEET_NAME = "samples.csv";

/** What the worker does. Each step needs the one before it, and the rows can be asked for at any time after `decide`. */
export interface Tasks extends RowSource {
  example(design: Example): Promise<{ files: File[]; command: string }>;
  inspect(file: ChosenFile, read: ReadOptions): Promise<Inspection>;
  count(plan: JobRequest, options: FdrOptions): Promise<void>;
  decide(options: FdrOptions): Promise<[Findings, ShownRows]>;
  diagnose(): Promise<Diagnostics>;
  download(download: Download): Promise<{ file: Blob; warnings: string[] }>;
}

export type Request = { id: number; task: keyof Tasks; args: unknown[] } | "abort";

export type Reply =
  | { kind: "progress"; stage: string; fraction?: number }
  | { kind: "done"; id: number; value: unknown }
  | { kind: "failed"; id: number; parts: MessagePart[] }
  | { kind: "aborted"; id: number };
