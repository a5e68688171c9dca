export { type Source, sourceFromBlob, sourceFromBytes, sourceFromText } from "./bytes/source.js";
export { type CountTest, countColumns } from "./columns/count-columns.js";
export { type ColumnChoice, findColumn } from "./columns/find-column.js";
export { type LabelColumns, labelColumns } from "./columns/label-columns.js";
export { pColumn } from "./columns/p-column.js";
export { type AddedColumn, createRowWriter, formatPValue, type RowWriter } from "./output/row-writer.js";
export { openTable } from "./table/open-table.js";
export { MAX_LINE_BYTES } from "./table/scanner.js";
export type { Batch, Delimiter, Labels, PColumn, PValues, ReadOptions, Table } from "./table/types.js";
