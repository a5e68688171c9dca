// From a table of joined sites to one of tiles or regions, with each sample's counts added up.
import { type Kernels, text } from "../../core/wasm/generated/text.js";
import type { Region, Workspace } from "../../core/wasm/workspace.js";
import { recycle } from "../buffers.js";
import { PLACE_COLUMNS } from "../sites/join-ranges.js";
import { type Block, blockRows, columnTable, textColumn } from "../table/column-table.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { Table } from "../table/types.js";
import type { BedRegion } from "./read-bed.js";

/** The width of tiles, or a function from a chromosome to its regions. */
export type Intervals = number | ((chromosome: string) => BedRegion[]);

export interface RegionTable extends Table {
  /** After a full pass: the regions that became rows, and those that had sites, but too few. */
  regionCounts(): { kept: number; sparse: number };
}

type Sites = Region<Float64Array>;

/** Chromosome, start, end and the region's number come before the sites. */
const SITES = 4;

/** One pass. Its methods give the blocks that become complete. */
class Summer {
  kept = 0;
  private readonly capacity: number;
  private readonly out: Region<Float64Array>;
  /** Those of the rows in `out`, the one in hand last. */
  private chromosomes: { name: string; regions: BedRegion[] }[] = [];
  private freeRegions = (): void => {};

  constructor(
    private readonly workspace: Workspace<Kernels>,
    private readonly intervals: Intervals,
    private readonly counts: number,
    minSites: number,
  ) {
    this.capacity = blockRows(SITES + 1 + counts);
    this.out = workspace.reserve(Float64Array, (SITES + 1 + counts) * this.capacity);
    workspace.keep.openSums(counts, minSites, this.out, this.capacity);
  }

  private get code(): number {
    return this.chromosomes.length - 1;
  }

  *add(sites: Sites, rows: number, names: string[]): Generator<Block> {
    const { intervals } = this;
    const { call } = this.workspace;
    for (let from = 0, to = 0; from < rows; from = to) {
      to = call.endOfChromosome(sites, rows, from);
      const name = names[sites.view()[from]];
      if (name !== this.chromosomes.at(-1)?.name) {
        yield* this.closeChromosome();
        this.openChromosome(name);
      }
      if (typeof intervals !== "number") call.addToRegions(sites, rows, from, to);
      else {
        const advance = (row: number): number => call.addToTiles(sites, rows, row, to, this.code, intervals);
        for (let row = advance(from); row < to; row = advance(row)) yield* this.flush();
      }
    }
  }

  *closeChromosome(): Generator<Block> {
    const { intervals } = this;
    const { call } = this.workspace;
    if (this.code < 0) return;
    while (!(typeof intervals === "number" ? call.closeTile(this.code, intervals) : call.closeRegions(this.code)))
      yield* this.flush();
    this.freeRegions();
  }

  *flush(): Generator<Block> {
    const { chromosomes, capacity } = this;
    const rows = this.workspace.call.takeSummedRows();
    const columns = Array.from({ length: SITES + 1 + this.counts }, (_, j) => this.out.from(j * capacity).view(rows));
    const [codes, starts, ends, numbers, ...sums] = columns;
    const nameOf = (number: number, row: number): string => chromosomes[codes[row]].regions[number].name;
    const names = typeof this.intervals === "number" ? [] : [textColumn(Array.from(numbers, nameOf))];
    this.chromosomes = chromosomes.slice(-1);
    this.kept += rows;
    const labels = chromosomes.map(({ name }) => name);
    yield [
      { values: codes, labels },
      { values: starts },
      { values: ends },
      ...names,
      ...sums.map((values) => ({ values })),
    ];
  }

  private openChromosome(name: string): void {
    const { intervals, workspace } = this;
    const regions = typeof intervals === "number" ? [] : intervals(name);
    this.chromosomes.push({ name, regions });
    const [starts, ends] = (["start", "end"] as const).map((key) => Uint32Array.from(regions, (region) => region[key]));
    const byEnd = Uint32Array.from(ends.keys()).sort((one, other) => ends[one] - ends[other]);
    this.freeRegions = workspace.beginScope();
    workspace.keep.useRegions(regions.length, starts, ends, byEnd);
  }
}

/** A region with fewer than `minSites` sites gets no row. */
export async function sumSites(sites: Table, intervals: Intervals, minSites: number): Promise<RegionTable> {
  const counts = sites.columns.slice(PLACE_COLUMNS.length);
  const width = sites.columns.length;
  let totals = { kept: 0, sparse: 0 };
  const columns = ["chr", "start", "end", ...(typeof intervals === "number" ? [] : ["name"]), "sites", ...counts];
  async function* blocks(meter: { fraction: number }): AsyncGenerator<Block> {
    const workspace = text.open();
    const unpacked = workspace.reserve(Float64Array, width * BATCH_ROWS);
    const summer = new Summer(workspace, intervals, counts.length, minSites);
    for await (const { bytes, batchRows = [], labels = [], progress } of sites.blocks()) {
      meter.fraction = progress;
      let at = 0;
      for (const rows of batchRows) {
        // No batch takes more than this.
        const packed = bytes.subarray(at, at + 8 * width * (rows + 2));
        at += workspace.call.unpackColumns(packed, width, rows, unpacked);
        yield* summer.add(unpacked, rows, labels[0] as string[]);
      }
      recycle(bytes);
      yield* summer.flush();
    }
    yield* summer.closeChromosome();
    yield* summer.flush();
    totals = { kept: summer.kept, sparse: workspace.call.sparseRegions() };
  }
  const table = await columnTable(sites.name, columns, blocks, sites.warnings);
  return { ...table, release: sites.release, regionCounts: () => totals };
}
