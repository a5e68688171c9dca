import { isCount, isNumber } from "../table/number-text.js";
import type { Table } from "../table/types.js";
import { indexesWhere, shareOf } from "./find-column.js";
import { isChromosomeName, isPositionName, isRowLabelName } from "./names.js";

export interface LabelColumns {
  name?: number;
  chromosome?: number;
  position?: number;
}

/** The columns that name a row and place it on a genome. A chromosome comes only with a position. */
export function labelColumns(table: Table): LabelColumns {
  const [chromosome] = indexesWhere(table, isChromosomeName);
  const [position] = indexesWhere(table, (name, index) => isPositionName(name) && shareOf(table, index, isCount) === 1);
  const isPlaced = chromosome !== undefined && position !== undefined;
  const isVaried = (index: number): boolean =>
    2 * new Set(table.preview.map((cells) => cells[index])).size > table.preview.length;
  const [name] = [
    ...indexesWhere(table, (title, index) => isRowLabelName(title) && !Number.isNaN(shareOf(table, index, isNumber))),
    ...(isPlaced ? [] : indexesWhere(table, (_, index) => shareOf(table, index, isNumber) < 0.5 && isVaried(index))),
    ...(isPlaced
      ? []
      : indexesWhere(table, (title) => isPositionName(title) || (table.hasHeader && title === "column_1"))),
  ];
  return { ...(name === undefined ? {} : { name }), ...(isPlaced ? { chromosome, position } : {}) };
}
