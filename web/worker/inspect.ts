import { DiscreteFdrError, type MessagePart } from "../../src/core/errors.js";
import { simplify } from "../../src/io/columns/names.js";
import { ALIGNMENT_FILE } from "../../src/io/counts/formats.js";
import { shortName } from "../../src/io/counts/sample-names.js";
import { describeTable, type ReadOptions, type Source, sourceFromBlob } from "../../src/io/index.js";
import { samplesInTable } from "../../src/io/sites/table-samples.js";
import { isNumber } from "../../src/io/table/number-text.js";
import { openAnyTable } from "../../src/io/table/open-table.js";
import { readSheet } from "../../src/pipeline/study/index.js";
import type { ChosenFile, Inspection } from "./messages.js";

const PREVIEW_ROWS = 8;
const UNREAD = { kind: "unknown", format: "", description: "", columns: [], header: [], rows: [], numericColumns: [] };

export const sourceOf = ({ file, path }: ChosenFile): Source => sourceFromBlob(file, path);

/** A browser refuses to read a file that has changed, in words that do not say so. */
export function partsOf(error: Error): MessagePart[] {
  if (error instanceof DiscreteFdrError) return error.parts;
  const { name, message } = error;
  const isUnreadable = name === "NotReadableError" || name === "NotFoundError" || message === "network error";
  return [isUnreadable ? "A file was changed, moved or removed after it was chosen. Choose it again." : message];
}

/** Replicates may share a title. */
const numbered = (names: string[]): string[] =>
  names.map((name, i) =>
    names.indexOf(name) === names.lastIndexOf(name)
      ? name
      : `${name}_${names.slice(0, i + 1).filter((other) => other === name).length}`,
  );

async function inspectTable(source: Source, read: ReadOptions): Promise<Inspection> {
  const table = await openAnyTable(source, read);
  const { columns: header, preview } = table;
  const described = describeTable(table);
  const { kind, doubt } = described;
  const numericColumns = [...header.keys()].filter((j) => preview.some((cells) => isNumber(cells[j])));
  const found = { ...described, header, rows: preview.slice(0, PREVIEW_ROWS), numericColumns };
  const titles = [...header, ...(table.hasHeader ? [] : (preview[0] ?? []))].map(simplify);
  // A table to test may call its rows samples too.
  const isTested = !doubt && ["methylation", "fisher", "binomial", "hardy-weinberg", "p-values"].includes(kind);
  if (titles.includes("sample") && !isTested) return { ...found, sheet: await readSheet(source) };
  if (kind === "sample-counts") return found;
  if (kind === "methylation") {
    const held = await samplesInTable(source, read);
    const names = typeof held === "number" ? Array.from({ length: held }, (_, i) => String(i + 1)) : held;
    return { ...found, samples: names?.map((name, column) => ({ name, column, isSite: true })) };
  }
  const columns = kind === "count-matrix" ? described.columns : numericColumns;
  const names = numbered(
    columns.map((column) => (ALIGNMENT_FILE.test(header[column]) ? shortName(header[column]) : header[column])),
  );
  const samples = columns.map((column, i) => ({ name: names[i], column, isSite: false }));
  return { ...found, samples: samples.length > 0 ? samples : undefined };
}

/** A file that cannot be read must not keep the others from it. */
export const inspect = (chosen: ChosenFile, read: ReadOptions): Promise<Inspection> =>
  inspectTable(sourceOf(chosen), read).catch((error) => ({ ...UNREAD, kind: "unknown", problem: partsOf(error) }));
