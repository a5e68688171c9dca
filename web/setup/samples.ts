// The page's sample sheet: a row for each sample of the data, filled from a sheet or from the names, and then edited.

import { matchNames } from "../../src/io/counts/sample-names.js";
import { headerLine } from "../../src/io/output/row-writer.js";
import type { Sheet, SheetSample } from "../../src/pipeline/study/index.js";
import { listed } from "../../src/pipeline/wording.js";
import type { Entry } from "./files.js";
import { guessGroups, sampleNames, wordColumns } from "./guess-groups.js";

export interface SampleRow {
  key: string;
  entry: Entry;
  /** Of a table that holds all samples, whose names cannot be changed. */
  column?: number;
  name: string;
  /** By the sheet's columns. */
  cells: Map<string, string>;
  isUsed: boolean;
}

export interface SampleTable {
  columns: string[];
  rows: SampleRow[];
  /** What the user should look at before it runs. */
  doubts: string[];
}

/** What the user has set, by the rows' keys. */
export type Edits = Map<string, Partial<Pick<SampleRow, "name" | "cells" | "isUsed">>>;

export const [GROUP, PAIR] = ["group", "pair or batch"];

const MOST_NAMES = 12;

function bareRows(entries: Entry[]): SampleRow[] {
  const row = (entry: Entry, name: string, column?: number): SampleRow => ({
    key: `${entry.id}-${column ?? ""}`,
    entry,
    column,
    name,
    cells: new Map(),
    isUsed: true,
  });
  const inTable = entries.length === 1 ? entries[0].found?.samples : undefined;
  if (inTable) return inTable.map(({ name, column }) => row(entries[0], name, column));
  return sampleNames(entries.map(({ path }) => path)).map((name, i) => row(entries[i], name));
}

function fromNames(rows: SampleRow[], edits: Edits): SampleTable {
  const names = rows.map(({ name }) => name);
  const { groups, isClear } = guessGroups(rows[0]?.column === undefined ? names : sampleNames(names));
  const words = groups.includes("") ? wordColumns(names) : [];
  const columns = [GROUP, ...words.slice(1).map((_, i) => `${GROUP} ${i + 2}`), PAIR];
  for (const [i, row] of rows.entries()) {
    // A new sample joins those of its kind, under the name that the user has given them.
    const mate = rows.find((other, j) => groups[i] && groups[j] === groups[i] && edits.get(other.key)?.cells);
    row.cells.set(GROUP, edits.get(mate?.key ?? "")?.cells?.get(GROUP) ?? groups[i]);
    for (const [j, values] of words.entries()) row.cells.set(columns[j], values[i]);
  }
  return { columns, rows, doubts: isClear ? [] : ["Check each sample's group."] };
}

/** The sheet's sample of each row: by the end of its file's path, or else by its name. */
function ownersOf(rows: SampleRow[], { samples }: Sheet): (SheetSample | undefined)[] {
  const names = [...new Set(rows.map(({ name }) => name))];
  const places = matchNames(
    samples.map(({ name }) => name),
    names,
  );
  const endsIn = (long: string, short: string): boolean => `/${long}`.endsWith(`/${short}`);
  return rows.map(({ entry: { path }, column, name }) => {
    const files = (sample: SheetSample): string[] => sample.files.map((file) => file.replaceAll("\\", "/"));
    const tests = [
      (file: string) => endsIn(file, path) || endsIn(path, file.replace(/^(\.\.?\/)+/, "")),
      (file: string) => endsIn(file, path.replace(/^.*\//, "")),
    ];
    for (const fits of column === undefined ? tests : []) {
      const owners = samples.filter((sample) => files(sample).some((file) => file && fits(file)));
      if (owners.length > 0) return owners.length === 1 ? owners[0] : undefined;
    }
    return samples.find((_, i) => names[places[i]] === name);
  });
}

function fromSheet(rows: SampleRow[], sheet: Sheet): SampleTable {
  const owners = ownersOf(rows, sheet);
  for (const [i, row] of rows.entries()) {
    const owner = owners[i];
    if (owner && row.column === undefined) row.name = owner.name;
    row.isUsed = owner !== undefined;
    // Lanes may differ in a column, which then says nothing of the sample.
    for (const [j, own] of owner?.values.entries() ?? [])
      row.cells.set(sheet.columns[j], own.length === 1 ? own[0] : "");
  }
  const unlisted = rows.filter((_, i) => !owners[i]).map(({ name }) => name);
  const lacking = sheet.samples
    .filter(
      (sample) =>
        owners.filter((owner) => owner === sample).length <
        (rows[0]?.column === undefined ? Math.max(1, sample.files.filter(Boolean).length) : 1),
    )
    .map(({ name }) => name);
  const doubts = [
    unlisted.length > 0 && `${sheet.name} lacks these samples, so they are not used: ${listed(unlisted, MOST_NAMES)}.`,
    lacking.length > 0 && `These samples of ${sheet.name} lack data here: ${listed(lacking, MOST_NAMES)}.`,
  ];
  return {
    columns: [...new Set([...(sheet.columns.length > 0 ? sheet.columns : [GROUP]), PAIR])],
    rows,
    doubts: doubts.filter((doubt) => doubt !== false),
  };
}

export function sampleTable(entries: Entry[], sheet: Sheet | undefined, edits: Edits): SampleTable {
  const rows = bareRows(entries);
  const table = sheet ? fromSheet(rows, sheet) : fromNames(rows, edits);
  for (const row of rows) Object.assign(row, edits.get(row.key));
  return table;
}

/** The rows in use, as the command would read them. Rows of one name are the lanes of a sample. */
export function sheetOf({ columns, rows }: SampleTable): Sheet {
  const used = rows.filter(({ isUsed }) => isUsed);
  const samples = [...new Set(used.map(({ name }) => name.trim()))].map((name) => {
    const lanes = used.filter((row) => row.name.trim() === name);
    const values = columns.map((column) => [...new Set(lanes.map(({ cells }) => cells.get(column)?.trim() ?? ""))]);
    return { name, files: lanes.map(({ entry, column }) => (column === undefined ? entry.path : "")), values };
  });
  return { name: "The sheet", columns, samples };
}

export function sheetText(table: SampleTable): string {
  const rows = table.rows.filter(({ isUsed }) => isUsed);
  const hasFiles = rows.some(({ column }) => column === undefined);
  const columns = table.columns.filter((column) => rows.some(({ cells }) => cells.get(column)));
  const lines = rows.map(({ name, entry, cells }) => [
    name,
    // A spreadsheet would run a path that starts like a formula.
    ...(hasFiles ? [entry.path.replace(/^(?=\s*[=+\-@])/, "./")] : []),
    ...columns.map((column) => cells.get(column) ?? ""),
  ]);
  const header = ["sample", ...(hasFiles ? ["file"] : []), ...columns];
  return [header, ...lines].map((cells) => headerLine(cells, [], ",")).join("");
}
