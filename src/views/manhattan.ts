import { type Column, commonLength } from "../core/check/columns.js";
import type { Labels } from "../io/index.js";
import { type Cells, Grid, type GridBatch, type GridState, MOST_LANES, type Points, significances } from "./grid.js";
import { doublesOf } from "./volcano.js";

export interface Chromosome {
  name: string;
  /** Its least and greatest position. */
  first: number;
  last: number;
  /** The x of `first`. */
  offset: number;
}

/** x runs along the chromosomes, laid end to end in natural order. */
export interface ManhattanPoints extends Points {
  chromosomes: Chromosome[];
}

export interface GenomeState extends GridState {
  names: string[];
  firstRows: number[];
}

const POOLED = MOST_LANES - 1;
const GAP = 0.004;

/** A grid with a lane for each chromosome. Those after the first 255 share a last one. */
export class GenomeGrid {
  private readonly grid = new Grid(512);
  private readonly lanes = new Map<string, number>();
  /** Of the batch in which each lane began. */
  private readonly firstRows: number[] = [];

  add({ codes, labels }: Labels, batch: GridBatch): void {
    const lanes = Uint32Array.from(labels, (name) => this.laneOf(name, batch.firstRow));
    this.grid.add({ ...batch, codes, lanes });
  }

  state(): GenomeState {
    return { ...this.grid.state(), names: [...this.lanes.keys()], firstRows: this.firstRows };
  }

  merge(states: GenomeState[]): void {
    const begun = states.flatMap(({ names, firstRows }) => names.map((name, i) => ({ name, row: firstRows[i] })));
    for (const { name, row } of begun.sort((first, second) => first.row - second.row)) this.laneOf(name, row);
    for (const state of states) this.grid.merge(state, (lane) => this.lanes.get(state.names[lane]) ?? POOLED);
  }

  rows(): Float64Array {
    return this.grid.rows();
  }

  private laneOf(name: string, firstRow: number): number {
    if (!this.lanes.has(name) && this.lanes.size < POOLED) this.lanes.set(name, this.firstRows.push(firstRow) - 1);
    return this.lanes.get(name) ?? POOLED;
  }

  cells(): Cells & ManhattanPoints {
    const { extents } = this.grid;
    const { compare } = new Intl.Collator("en", { numeric: true });
    const named: [string, number][] = [...this.lanes].sort(([first], [second]) => compare(first, second));
    const spans = [...named, ["others", POOLED] as const]
      .map(([name, lane]) => ({ name, lane, first: extents[2 * lane], last: extents[2 * lane + 1] }))
      .filter(({ first, last }) => first <= last);
    const total = spans.reduce((sum, { first, last }) => sum + last - first, 0);
    const gap = Math.max(1, total * Math.min(GAP, 0.1 / spans.length));
    const shifts = new Float64Array(MOST_LANES);
    let end = 0;
    const chromosomes = spans.map(({ name, lane, first, last }) => {
      const offset = end;
      shifts[lane] = offset - first;
      end += last - first + gap;
      return { name, first, last, offset };
    });
    const cells = this.grid.cells();
    return { ...cells, x: cells.x.map((position, i) => position + shifts[cells.lane[i]]), chromosomes };
  }
}

/**
 * The points of a Manhattan plot. Rows with a NaN are left out.
 *
 * @example manhattanPoints({ chromosome, position, logP: tests.logP }).chromosomes;
 */
export function manhattanPoints(columns: {
  chromosome: ArrayLike<string | number>;
  position: Column;
  logP: Column;
}): ManhattanPoints {
  const { chromosome } = columns;
  const [position, logP] = [doublesOf("position", columns.position), doublesOf("logP", columns.logP)];
  commonLength(Object.entries({ chromosome: chromosome ?? [], position, logP }));
  const known = new Map<string | number, number>();
  const codes = Uint32Array.from(chromosome, (name) => known.get(name) ?? known.set(name, known.size).size - 1);
  const grid = new GenomeGrid();
  grid.add({ codes, labels: Array.from(known.keys(), String) }, { firstRow: 0, x: position, y: significances(logP) });
  const { row, x, y, rows, chromosomes } = grid.cells();
  return { row, x, y, rows, chromosomes };
}
