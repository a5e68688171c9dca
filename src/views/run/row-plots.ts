import { DiscreteFdrError } from "../../core/errors.js";
import { lawOf } from "../../core/laws/table.js";
import { views } from "../../core/wasm/generated/views.js";
import { updated } from "../../core/wasm/workspace.js";
import type { Batch } from "../../io/index.js";
import type { CountedInput, Job } from "../../pipeline/index.js";
import { once } from "../../pipeline/worker/block-writer.js";
import { type Cells, Grid } from "../grid.js";
import { GenomeGrid } from "../manhattan.js";
import { volcanoGrid } from "../volcano.js";
import { effectOf } from "./effect.js";
import { MOST_SAMPLES, SampleCorrelator } from "./likeness.js";
import type { RowPlots } from "./types.js";
import { log2Of, type ViewedBatch } from "./viewed-batches.js";

/** The columns that hold counts. A law lists its parameters after them. */
function countColumnsOf({ samples, origins, test }: Job): number[] {
  if (samples) return samples.flatMap(({ columns }) => columns);
  const kinds = Object.values(lawOf(test).columns).map(({ kind }) => kind);
  return kinds.includes("parameter") ? origins.slice(0, kinds.indexOf("parameter")) : origins;
}

function drawn<Drawn extends Cells>(cells: Drawn | undefined): Omit<Drawn, "lane"> | undefined {
  if (!cells?.row.length) return undefined;
  const { lane: _, ...points } = cells;
  return points;
}

/** Thins the rows for each plot as they stream by. Only their p-values count, so the plots hold for every procedure. */
export class RowPlotter {
  private readonly job: Job;
  private readonly volcano = volcanoGrid();
  private readonly ma: Grid | undefined;
  private readonly genome: GenomeGrid | undefined;
  private readonly correlator: SampleCorrelator | undefined;
  private readonly countColumns: number[];
  private unplaced: string | undefined;

  constructor({ job, rows }: CountedInput) {
    const { samples = [], places } = job;
    this.job = job;
    this.countColumns = countColumnsOf(job);
    if (places.chromosome !== undefined) this.genome = new GenomeGrid();
    else if (effectOf(job)?.groups && this.countColumns.length > 0) this.ma = new Grid(192);
    if (samples.length > 2 && samples.length <= MOST_SAMPLES) this.correlator = new SampleCorrelator(samples, rows);
  }

  add({ batch, heights, effects }: ViewedBatch): void {
    const { firstRow } = batch;
    const means = once(() => this.meanCounts(batch));
    if (effects) {
      this.volcano.add({ firstRow, x: effects, y: heights });
      this.ma?.add({ firstRow, x: log2Of(means(), batch.scratch("log means")), y: effects, heights });
    }
    if (this.genome) this.unplaced ??= this.addSites(this.genome, batch, heights);
    this.correlator?.add(batch, means);
  }

  plots(): RowPlots {
    const { unplaced } = this;
    return {
      volcano: drawn(this.volcano.cells()),
      ma: drawn(this.ma?.cells()),
      genome: unplaced === undefined ? drawn(this.genome?.cells()) : undefined,
      unplaced,
      likeness: this.correlator?.likeness(),
    };
  }

  private meanCounts(batch: Batch): Float64Array {
    const means = batch.scratch("means").fill(0);
    for (const column of this.countColumns) {
      const counts = batch.counts(column);
      views.run(({ call }) => call.addToMeans(counts, batch.length, 1 / this.countColumns.length, updated(means)));
    }
    return means;
  }

  /** A position that is no number does not stop the analysis, so it must not stop the other views. */
  private addSites(genome: GenomeGrid, batch: Batch, y: Float64Array): string | undefined {
    const { chromosome = 0, position = 0 } = this.job.places;
    try {
      genome.add(batch.labels(chromosome), { firstRow: batch.firstRow, x: batch.numbers(position), y });
      return undefined;
    } catch (error) {
      if (!(error instanceof DiscreteFdrError)) throw error;
      return error.message;
    }
  }
}
