// What a result is drawn from. The report holds it; the page asks its worker.
import type { RowQuery, RowTable, TablePage, TableRow } from "../../src/views/run/row-table.js";
import { type ListedRows, type Locus, type RowViews, SCATTERS, type ScatterName } from "../../src/views/run/types.js";

export interface RowSource {
  find(query: RowQuery): Promise<TablePage>;
  rowOf(row: number): Promise<TableRow>;
  /** For a region. A report has only the strongest. */
  locusOf(row: number): Promise<Locus | undefined>;
}

/** The rows as one procedure decides them, but for their cells. */
export interface ShownRows extends Pick<RowViews, "plots" | "directions">, Pick<ListedRows, "columns" | "range"> {
  /** What was found in the row of each dot. */
  changes: Partial<Record<ScatterName, Uint8Array>>;
  hasAdjusted: boolean;
  listedRows: number;
  listedDiscoveries: number;
}

export function shownRows({ plots, directions, listed, decisions }: RowViews, table: RowTable): ShownRows {
  const changes = SCATTERS.map((name) => [name, plots[name] && table.changesOf(plots[name].row)]);
  return {
    plots,
    directions,
    columns: listed.columns,
    range: listed.range,
    changes: Object.fromEntries(changes),
    hasAdjusted: decisions.adjusted !== undefined,
    listedRows: listed.logP.length,
    listedDiscoveries: table.discoveries,
  };
}
