import { DiscreteFdrError } from "../../errors.js";
import type { Nulls } from "../../exact/nulls.js";
import { type FdrResult, requestedCriticalValues } from "../../procedures/fdr.js";
import type { FdrSettings } from "../../procedures/options.js";
import { summarize } from "../../procedures/summary.js";
import { PROCEDURES } from "../../procedures/table.js";
import { Census } from "../../tally/census.js";
import { BLOCK_ROWS, ClassTable, type Contents, type Listing } from "../../tally/class-table.js";
import type { Rows } from "../../tally/rows.js";
import type { Scores, Slice } from "../../tally/scores.js";
import { forEachBlock, holdBySlot, storeDecisions } from "../../tally/spread.js";
import { expectedClasses, TABLE_IDS } from "../../tally/tally-rows.js";
import { core } from "../../wasm/generated/core.js";
import { output, type Region } from "../../wasm/workspace.js";
import { chunkResults } from "../messages.js";
import { joinSlices, sliceListing } from "../slices.js";

/** The p-value of each id, and the level of each id or cell: a row's slot is its cell shifted right by `shift`. */
export interface Tables<T = Float64Array> {
  p: T;
  levels: T;
  shift: number;
}

export interface Decision {
  summary: Omit<FdrResult, "rejected" | "adjusted">;
  /** For each of the other threads. */
  tables: Tables[];
}

/** One thread's share of a split job. The steps that merge and decide run on the first thread alone. */
export class Share {
  private readonly loan = core.borrow();
  private readonly table: ClassTable;
  private readonly chunks = new Map<number, Uint32Array>();
  private listedIds: Uint32Array = new Uint32Array(0);
  private cellsOfOthers: Uint32Array[] = [];
  private listing: Listing | undefined;
  private tables: Tables<Region<Float64Array>> | undefined;

  constructor(
    private readonly nulls: Nulls,
    rows: number,
    private readonly settings: FdrSettings,
  ) {
    this.table = new ClassTable(
      this.loan.workspace,
      nulls,
      BLOCK_ROWS,
      expectedClasses(rows),
      settings.method === "weighted",
    );
  }

  tally(start: number, rows: Rows): void {
    const cells = new Uint32Array(rows.length);
    forEachBlock(rows.length, (from) => this.table.add(rows, from, cells));
    this.chunks.set(start, cells);
    this.checkSize();
  }

  contents(): Contents {
    const [contents, ids] = this.table.contents();
    this.listedIds = ids;
    return contents;
  }

  merge(others: Contents[], slices: number): Slice[] {
    this.cellsOfOthers = others.map((contents) => this.table.absorb(contents));
    this.checkSize();
    this.listing = this.table.list();
    return sliceListing(this.listing, slices);
  }

  decide(scored: Scores[]): Decision {
    const { nulls, settings, table } = this;
    const { workspace } = this.loan;
    const classes = joinSlices(nulls, this.listing as Listing, scored);
    const census = new Census(nulls, classes, { cellCounts: () => table.sideCounts().slice() });
    const verdict = PROCEDURES[settings.method].decide(census, settings);
    const summary = { ...summarize(census, settings, verdict), ...requestedCriticalValues(verdict, settings) };
    const { shift } = verdict.layout;
    const p = holdBySlot(workspace, census.layout, census.p);
    const levels = holdBySlot(workspace, verdict.layout, verdict.levels());
    this.tables = { p, levels, shift };
    const forOther = (values: Region<Float64Array>, bits: number, cells: Uint32Array): Float64Array => {
      const picked = new Float64Array(cells.length << bits);
      workspace.call.valuesOfOther(values, bits, cells, cells.length, output(picked));
      return picked;
    };
    const tables = this.cellsOfOthers.map((cells) => ({
      p: forOther(p, 0, cells),
      levels: forOther(levels, table.sideBits - shift, cells),
      shift,
    }));
    return { summary, tables };
  }

  takeTables({ p, levels, shift }: Tables): void {
    const { workspace } = this.loan;
    const { listedIds, table } = this;
    const bySlot = (picked: Float64Array, bits: number): Region<Float64Array> => {
      const values = workspace.reserve(Float64Array, table.idCount << bits);
      workspace.call.placeValues(picked, bits, listedIds, listedIds.length, values);
      return values;
    };
    this.tables = { p: bySlot(p, 0), levels: bySlot(levels, table.sideBits - shift), shift };
  }

  write(start: number, buffer: Float64Array): void {
    const { p, levels, shift } = this.tables as Tables<Region<Float64Array>>;
    const cells = this.chunks.get(start) as Uint32Array;
    const results = chunkResults(buffer, cells.length);
    core.run((workspace) => {
      const block = workspace.reserve(Float64Array, BLOCK_ROWS);
      forEachBlock(cells.length, (from, length) => {
        const own = cells.subarray(from, from + length);
        workspace.call.gather(p, own, this.table.sideBits, length, output(results.p.subarray(from, from + length)));
        workspace.call.gather(levels, own, shift, length, block);
        storeDecisions(workspace, block, from, length, this.settings.alpha, results);
      });
    });
  }

  end(): void {
    this.loan.giveBack();
  }

  private checkSize(): void {
    if (this.table.idCount >= TABLE_IDS)
      throw new DiscreteFdrError("limit-exceeded", "Too many classes for one table.");
  }
}
