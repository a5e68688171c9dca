import type { TableRow } from "../../src/views/run/row-table.js";
import type { Findings } from "../../src/views/run/types.js";
import { locusFigure } from "../plots/locus.js";
import { sampleValuesFigure } from "../plots/sample-values.js";
import { nameOf, type TableColumn } from "./columns.js";
import { FigureGrid } from "./figures.js";
import type { RowSource, ShownRows } from "./source.js";

/** The samples of the row that is chosen in the table. */
export class DetailView {
  private readonly grid = new FigureGrid("detail", "The chosen row");
  readonly element = this.grid.element;
  private requests = 0;

  constructor(private readonly source: RowSource) {}

  clear(): void {
    this.requests++;
    this.grid.show([]);
  }

  async show(row: TableRow, findings: Findings, rows: ShownRows, columns: TableColumn[]): Promise<void> {
    const request = ++this.requests;
    const { name } = nameOf(row, rows);
    const isRegion = findings.noun === "region";
    const locus = isRegion ? await this.source.locusOf(row.row) : undefined;
    if (request !== this.requests) return;
    const figure = isRegion ? locus && locusFigure(locus, name, findings) : sampleValuesFigure(row, name, findings);
    const results = columns.filter(({ sort }) => sort === "effect" || sort === "adjusted");
    const told = results.map(({ title, text }) => `${title}: ${text(row)}. `).join("");
    if (figure) this.grid.show([{ ...figure, caption: told + figure.caption }]);
    else
      this.grid.show([], {
        note: `A report draws only the strongest regions, and ${name} is not among them. The page draws any.`,
      });
  }
}
