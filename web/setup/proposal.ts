import type { FileKind } from "../../src/io/index.js";
import type { Inspection } from "../worker/messages.js";
import type { Values } from "./fields.js";
import type { TestChoice } from "./options.js";

export interface Upload extends Inspection {
  file: File;
}

/** What can be put on one side of a comparison: a whole file, or a column of the only file. */
export interface Sample {
  name: string;
  upload: Upload;
  column?: number;
}

const TEST_OF_KIND: Record<FileKind, TestChoice> = {
  methylation: "methylation",
  "sample-counts": "counts",
  "count-matrix": "counts",
  fisher: "fisher",
  binomial: "binomial",
  "p-values": "adjust",
  unknown: "fisher",
};

export const isOneSample = ({ kind }: Upload): boolean => kind === "methylation" || kind === "sample-counts";

export function numericColumns({ header, rows }: Upload): number[] {
  return [...header.keys()].filter((j) =>
    rows.some((cells) => Number.isFinite(Number(cells[j]?.replace(",", ".") || "none"))),
  );
}

export function samplesOf(test: TestChoice, uploads: Upload[]): Sample[] {
  const [upload] = uploads;
  if (test === "methylation" || uploads.length > 1 || isOneSample(upload)) {
    return uploads.map((each) => ({ name: each.file.name, upload: each }));
  }
  const columns = upload.kind === "count-matrix" ? upload.columns : numericColumns(upload);
  return columns.map((column) => ({ name: upload.header[column], upload, column }));
}

/** Names that differ in two ways once their replicate numbers are dropped give the design; otherwise it is a guess. */
function guessSides(names: string[]): { sides: string[]; isClear: boolean } {
  const stems = names.map((name) => name.replace(/\d+/g, ""));
  const hasTwoStems = new Set(stems).size === 2;
  const isFirst = (i: number): boolean => (hasTwoStems ? stems[i] === stems[0] : i < names.length / 2);
  return { sides: names.map((_, i) => (isFirst(i) ? "first" : "second")), isClear: hasTwoStems || names.length === 2 };
}

/** The columns or the design to start from, and what the user must settle before it can run. */
export function propose(
  uploads: Upload[],
  test: TestChoice = TEST_OF_KIND[uploads[0].kind],
  file = 0,
): { values: Values; doubt?: string } {
  const values: Values = { test, file: String(file) };
  if (test === "methylation" || test === "counts") {
    const samples = samplesOf(test, uploads);
    const { sides, isClear } = guessSides(samples.map(({ name }) => name));
    for (const [i, side] of sides.entries()) values[`side${i}`] = side;
    if (samples.length < 2) return { values, doubt: "This is one sample. Add the files to compare it with." };
    return { values, doubt: isClear ? undefined : "Check which samples belong to which group, then run the analysis." };
  }
  const upload = uploads[file];
  const columns =
    TEST_OF_KIND[upload.kind] === test && upload.columns.length > 0 ? upload.columns : numericColumns(upload);
  for (const [i, column] of columns.slice(0, 4).entries()) values[`column${i}`] = String(column);
  if (uploads.length > 1) return { values, doubt: "This test reads one file. Choose which, then run the analysis." };
  return {
    values,
    doubt: upload.kind === "unknown" ? "Choose the test and its columns, then run the analysis." : undefined,
  };
}
