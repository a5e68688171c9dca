import { DiscreteFdrError } from "../../core/errors.js";
import { views } from "../../core/wasm/generated/views.js";
import { output, updated } from "../../core/wasm/workspace.js";
import type { Batch } from "../../io/index.js";
import { type Cells, Grid, type GridState } from "../grid.js";
import { GenomeGrid, type GenomeState } from "../manhattan.js";
import { volcanoGrid } from "../volcano.js";
import type { RowPlots } from "./types.js";
import type { ViewPlan } from "./view-plan.js";

export interface PlotState {
  volcano?: GridState;
  ma?: GridState;
  genome?: GenomeState;
  /** The first row whose position is no number, counted from 0, and its cell. */
  unplaced?: { row: number; cell: string };
}

interface PlottedRows {
  firstRow: number;
  /** −log10 p. */
  heights: Float64Array;
  /** On the scale where 0 is no change. */
  effects?: Float64Array;
  marks: Uint8Array;
}

export function log2Of(values: Float64Array, logs: Float64Array): Float64Array {
  views.run(({ call }) => call.log2Values(values, logs.length, output(logs)));
  return logs;
}

function drawn<Drawn extends Cells>(cells: Drawn | undefined): Omit<Drawn, "lane"> | undefined {
  if (!cells?.row.length) return undefined;
  const { lane: _, ...points } = cells;
  return points;
}

/** Thins the rows for each plot as they stream by. Only their p-values count, so the plots hold for every procedure. */
export class RowPlotter {
  private readonly volcano: Grid | undefined;
  private readonly ma: Grid | undefined;
  private readonly genome: GenomeGrid | undefined;
  private unplaced: PlotState["unplaced"];

  constructor(private readonly plan: ViewPlan) {
    if (plan.effect) this.volcano = volcanoGrid();
    if (plan.countColumns.length > 0) this.ma = new Grid(192);
    if (plan.places.chromosome !== undefined) this.genome = new GenomeGrid();
  }

  add(batch: Batch, { effects, ...rows }: PlottedRows): void {
    if (effects) {
      this.volcano?.add({ ...rows, x: effects, y: rows.heights });
      this.ma?.add({ ...rows, x: this.logMeans(batch), y: effects });
    }
    if (this.genome) this.unplaced ??= this.addSites(this.genome, batch, rows);
  }

  state(): PlotState {
    const { volcano, ma, genome, unplaced } = this;
    return { volcano: volcano?.state(), ma: ma?.state(), genome: genome?.state(), unplaced };
  }

  merge(states: PlotState[]): void {
    for (const { volcano, ma, unplaced } of states) {
      if (volcano) this.volcano?.merge(volcano);
      if (ma) this.ma?.merge(ma);
      if (unplaced && !(this.unplaced && this.unplaced.row < unplaced.row)) this.unplaced = unplaced;
    }
    this.genome?.merge(states.flatMap(({ genome }) => genome ?? []));
  }

  /** The rows of each plot's dots. */
  dotRows(): Float64Array[] {
    return [this.volcano, this.ma, this.unplaced ? undefined : this.genome].flatMap((grid) => grid?.rows() ?? []);
  }

  plots(): RowPlots {
    const { unplaced } = this;
    return {
      volcano: drawn(this.volcano?.cells()),
      ma: drawn(this.ma?.cells()),
      genome: unplaced ? undefined : drawn(this.genome?.cells()),
      unplaced: unplaced && `The position of row ${unplaced.row + 1} is no number: ${unplaced.cell}`,
    };
  }

  private logMeans(batch: Batch): Float64Array {
    const { countColumns } = this.plan;
    const means = batch.scratch("means").fill(0);
    for (const column of countColumns) {
      const counts = batch.counts(column);
      views.run(({ call }) => call.addToMeans(counts, batch.length, 1 / countColumns.length, updated(means)));
    }
    return log2Of(means, means);
  }

  /** A position that is no number does not stop the analysis, so it must not stop the other views. */
  private addSites(genome: GenomeGrid, batch: Batch, rows: PlottedRows): PlotState["unplaced"] {
    const { chromosome = 0, position = 0 } = this.plan.places;
    try {
      genome.add(batch.labels(chromosome), { ...rows, x: batch.numbers(position), y: rows.heights });
      return undefined;
    } catch (error) {
      if (!(error instanceof DiscreteFdrError) || error.row === undefined) throw error;
      const row = error.row - batch.firstRow;
      return { row: rows.firstRow + row, cell: batch.text(row, position) };
    }
  }
}
