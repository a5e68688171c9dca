// The columns of the table, for the screen and for a workbook.
import { rounded } from "../../src/pipeline/wording.js";
import type { SortKey, TableRow } from "../../src/views/run/row-table.js";
import { CHANGES, type LineColumn } from "../../src/views/run/types.js";
import type { Contrast } from "./contrast.js";
import type { ShownRows } from "./source.js";

export interface TableColumn {
  title: string;
  kind: "label" | "change" | "result" | "input";
  isNumeric: boolean;
  sort?: SortKey;
  /** Its values fall as the stored ones rise. */
  isTurned?: boolean;
  /** Short, for the screen. */
  text(row: TableRow): string;
  /** In full, for a workbook. */
  value(row: TableRow): string | number;
}

const MISSING = "NA";
/** A spreadsheet shows such a number as it is written, and keeps all its digits. */
const PLAIN_NUMBER = /^-?(0|[1-9]\d{0,14})(\.\d+)?(e[+-]?([0-2]?\d)?\d)?$/i;

const LONG_FRACTION = /^-?0\.\d{9,}$/;

const numberText = (value: number): string =>
  Number.isNaN(value) ? MISSING : rounded(value).replace("Infinity", "∞").replace(/^-/, "−");

/** From the logarithm, which has the digits below the range of doubles too. */
function pText(logP: number): string {
  if (!Number.isFinite(logP)) return Number.isNaN(logP) ? MISSING : "0";
  if (logP >= Math.log(0.001)) return String(Number(Math.exp(logP).toPrecision(3)));
  const exponent = Math.floor(logP / Math.LN10);
  const [digits, carry] = (10 ** (logP / Math.LN10 - exponent)).toExponential(2).split("e");
  return `${digits}e${exponent + Number(carry)}`;
}

const adjustedText = ({ adjusted = Number.NaN, logP }: TableRow): string =>
  adjusted < 1e-300 && Number.isFinite(logP) ? "<1e-300" : pText(Math.log(adjusted));

const result = (
  title: string,
  sort: SortKey,
  value: (row: TableRow) => number,
  text?: TableColumn["text"],
): TableColumn => ({
  title,
  kind: "result",
  isNumeric: true,
  sort,
  value,
  text: text ?? ((row) => numberText(value(row))),
});

/** An effect that compares the groups is shown from the contrast's baseline, whichever it has in the result file. */
function effectColumn(columns: LineColumn[], index: number, contrast: Contrast | undefined): TableColumn {
  const { label, of, against, isRatio, oppositeLimit, isOpposed } = columns[index].effect as NonNullable<
    LineColumn["effect"]
  >;
  const numberAt = (column: number, { cells }: TableRow): number => Number(cells[column].replace("Inf", "Infinity"));
  const isTurned = against !== undefined && contrast !== undefined && isOpposed !== contrast.sign < 0;
  if (!isTurned) {
    const groups = against === undefined ? (of === undefined ? "" : ` in ${of}`) : `, ${of} vs ${against}`;
    return result(label + groups, index, (row) => numberAt(index, row));
  }
  const source = oppositeLimit ? columns.findIndex(({ effect }) => effect?.name === oppositeLimit) : index;
  const turned = (row: TableRow): number => (isRatio ? 1 / numberAt(source, row) : -numberAt(source, row));
  return { ...result(`${label}, ${against} vs ${of}`, source, turned), isTurned };
}

function lineColumn({ name, role, isNumeric }: LineColumn, index: number): TableColumn {
  const cell = ({ cells }: TableRow): string => cells[index];
  const value = (row: TableRow): string | number =>
    isNumeric && PLAIN_NUMBER.test(cell(row)) ? Number(cell(row)) : cell(row);
  const text = (row: TableRow): string =>
    isNumeric && LONG_FRACTION.test(cell(row)) ? numberText(Number(cell(row))) : cell(row);
  return { title: name, kind: role === "label" ? role : "input", isNumeric, sort: index, text, value };
}

export function columnsOf(rows: ShownRows, contrast: Contrast | undefined): TableColumn[] {
  const withRole = (role: LineColumn["role"]): TableColumn[] =>
    rows.columns.flatMap((column, index) =>
      column.role === role
        ? [column.effect ? effectColumn(rows.columns, index, contrast) : lineColumn(column, index)]
        : [],
    );
  const labels = withRole("label");
  const number = result(
    "Row",
    "row",
    ({ row }) => row + 1,
    ({ row }) => String(row + 1),
  );
  const change = (row: TableRow): string => {
    if (row.change === CHANGES.none) return Number.isNaN(row.logP) ? "not tested" : "no";
    return [contrast?.up, contrast?.down].find((direction) => direction?.change === row.change)?.word ?? "yes";
  };
  return [
    ...(labels.length > 0 ? labels : [{ ...number, kind: "label" } as const]),
    { title: "Discovery", kind: "change", isNumeric: false, text: change, value: change },
    ...(contrast
      ? [
          {
            ...result(contrast.label, "effect", ({ effect = Number.NaN }) => contrast.sign * effect),
            isTurned: contrast.sign < 0,
          },
        ]
      : []),
    result(
      "p",
      "p",
      ({ logP }) => Number(Math.exp(logP).toPrecision(12)),
      ({ logP }) => pText(logP),
    ),
    ...(rows.hasAdjusted
      ? [result("Adjusted p", "adjusted", ({ adjusted = Number.NaN }) => adjusted, adjustedText)]
      : []),
    ...(rows.range ? withRole("annotation") : []),
    ...withRole("effect"),
    ...withRole("input"),
    ...(rows.range ? [] : withRole("annotation")),
  ];
}

/** Such as "AT1G01010, NAC001", "chr1:200-299" or "Row 17", and a search that finds the row. */
export function nameOf({ row, cells }: TableRow, { columns, range }: ShownRows): { name: string; search: string } {
  const labels = cells.filter(
    (cell, index) => columns[index].role === "label" && !range?.includes(index) && !["", ".", MISSING].includes(cell),
  );
  const place = range && `${cells[range[0]]}:${[...new Set(range.slice(1))].map((index) => cells[index]).join("-")}`;
  const name = [...new Set(labels), ...(place ? [place] : [])].join(", ") || `Row ${row + 1}`;
  return { name, search: labels.length > 0 ? `"${labels[0]}"` : name };
}
