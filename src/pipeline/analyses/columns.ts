import type { Option } from "../../core/check/option.js";
import { refuse } from "../../core/errors.js";
import { type ColumnChoice, labelColumns, openTable, type Source, type Table } from "../../io/index.js";
import { keepForRun, type Run } from "../run.js";
import type { Opened, Settings } from "./analysis.js";

const isNumber = (choice: ColumnChoice | undefined): boolean => /^\d+$/.test(String(choice));

export function checkLength(name: string, values: unknown[] | undefined, length: number): void {
  if (values && values.length !== length) refuse(`Option ‹${name}› takes ${length} values, but has ${values.length}.`);
}

/**
 * The choices that find the same columns in another shard of the file: names where they leave no doubt, and numbers
 * where the user gave numbers, since shards need not all have the header.
 */
export function pinColumns(table: Table, indexes: number[], choices: ColumnChoice[] = []): ColumnChoice[] {
  return indexes.map((index, i) => {
    const name = table.columns[index];
    const namesakes = table.columns.filter((other) => other.toLowerCase() === name.toLowerCase());
    const goesByName = table.hasHeader && namesakes.length === 1 && !isNumber(name) && !isNumber(choices[i]);
    return goesByName ? name : index + 1;
  });
}

/** Says which column played which part, since they may have been detected. */
export const columnsLine = (table: Table, parts: string[], indexes: number[]): string =>
  `Columns: ${indexes.map((index, i) => `${parts[i]} = ${table.columns[index]}`).join(", ")}`;

/** What the analyses of one table have in common. */
export const ONE_TABLE = {
  reads: "table",
  files: { "<file>": "a table: text, Parquet or Excel, compressed or not; - is standard input" },
} as const;

export const columnsOption = (names: string[], help: string): Option => ({
  label: "Columns",
  help: `${help}, by name or 1-based number`,
  kind: "list",
  placeholder: names.join(","),
});

export const openOneTable = async ({ read }: Settings, [[source]]: Source[][], run: Run): Promise<Table> =>
  keepForRun(await openTable(source, read), run);

/** What follows from the columns that a test reads. `lines` say which they are. */
export const openedColumns = (
  table: Table,
  settings: Settings,
  indexes: number[],
  lines: string[],
): Omit<Opened<number[]>, "effects"> => ({
  settings: { ...settings, columns: pinColumns(table, indexes, settings.columns) },
  table,
  plan: indexes,
  origins: indexes,
  places: labelColumns(table),
  notes: async () => ({ lines, fields: {}, warnings: table.warnings }),
});
