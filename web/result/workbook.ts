// A workbook types its cells, so a spreadsheet neither runs "=cmd" nor turns the gene SEPT2 into a date.
import writeXlsxFile, { type Cell } from "write-excel-file/universal";
import { grouped } from "../../src/pipeline/wording.js";
import type { RowQuery } from "../../src/views/run/row-table.js";
import type { TableColumn } from "./columns.js";
import type { RowSource } from "./source.js";

const MOST_CELLS = 2_000_000;
/** Excel's own limit. */
const LONGEST_CELL = 32_767;

function cellOf(value: string | number): Cell {
  if (typeof value === "string") return { type: String, value: value.slice(0, LONGEST_CELL), format: "@" };
  if (Number.isFinite(value)) return value;
  return Number.isNaN(value) ? null : cellOf(value < 0 ? "-Inf" : "Inf");
}

/** All rows that the query finds, in its order, and a sheet that says what they are. */
export async function workbookOf(
  source: RowSource,
  query: RowQuery,
  shown: TableColumn[],
  about: string[][],
): Promise<Blob> {
  const log10P: Pick<TableColumn, "title" | "value"> = { title: "log₁₀ p", value: ({ logP }) => logP / Math.LN10 };
  const columns = shown.flatMap((column) => (column.sort === "p" ? [column, log10P] : [column]));
  const { found } = await source.find({ ...query, count: 0 });
  const most = Math.floor(MOST_CELLS / columns.length);
  if (found > most) {
    throw new Error(
      `These are ${grouped(found)} rows, and a workbook of this table takes at most ${grouped(most)}. Narrow the table, or take the result as text.`,
    );
  }
  const { rows } = await source.find({ ...query, start: 0, count: found });
  const header = columns.map(({ title }): Cell => ({ type: String, value: title, format: "@", fontWeight: "bold" }));
  return writeXlsxFile([
    {
      sheet: "Result",
      data: [header, ...rows.map((row) => columns.map(({ value }) => cellOf(value(row))))],
      stickyRowsCount: 1,
      columns: columns.map(({ title }) => ({ width: Math.min(40, Math.max(14, title.length + 2)) })),
    },
    { sheet: "About", data: about.map((cells) => cells.map(cellOf)), columns: [{ width: 32 }, { width: 120 }] },
  ]).toBlob();
}
