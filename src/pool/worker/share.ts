import { DiscreteFdrError } from "../../errors.js";
import type { Nulls } from "../../exact/nulls.js";
import { type FdrResult, requestedCriticalValues } from "../../procedures/fdr.js";
import type { FdrSettings } from "../../procedures/options.js";
import { summarize } from "../../procedures/summary.js";
import { PROCEDURES } from "../../procedures/table.js";
import { Census } from "../../tally/census.js";
import { BLOCK_ROWS, ClassTable } from "../../tally/class-table.js";
import type { Rows } from "../../tally/rows.js";
import { decodeScores, scoreListing } from "../../tally/scores.js";
import { forEachBlock, holdBySlot, storeDecisions } from "../../tally/spread.js";
import { expectedClasses, TABLE_IDS } from "../../tally/tally-rows.js";
import { core } from "../../wasm/generated/core.js";
import { output, type Region } from "../../wasm/workspace.js";
import { chunkResults } from "../messages.js";
import { lambdaOf, scoreSlice } from "../slices.js";
import { mergeParts, type Part } from "./merge.js";

/** A table stops giving ids to outcomes without rows at about this many: see assembly/tally/find.ts. */
const MOST_EMPTY_IDS = 2 ** 22;

/** 2^bits values for each class of a part: one, or one a side. */
export interface Levels {
  values: Float64Array;
  bits: number;
}

export interface Decision {
  summary: Omit<FdrResult, "rejected" | "adjusted">;
  /** For each part. */
  levels: Levels[];
}

/** Beyond this the synchronous call uses several tables, and sums in another order. */
function checkIds(ids: number): void {
  if (ids >= TABLE_IDS) throw new DiscreteFdrError("limit-exceeded", "Too many classes for one table.");
}

function pickItems(table: Region<Float64Array>, bits: number, index: Uint32Array): Float64Array {
  const picked = new Float64Array(index.length << bits);
  core.run(({ call }) => call.pickItems(table, bits, index, index.length, output(picked)));
  return picked;
}

/** One thread's share of a split job. */
export class Share {
  private readonly loan = core.borrow();
  private readonly table: ClassTable;
  private readonly chunks = new Map<number, Uint32Array>();
  /** The id of each class of this thread's part. */
  private ids: Uint32Array = new Uint32Array(0);
  /** By slot. A row's slot for its level is its cell shifted right by `shift`. */
  private p: Region<Float64Array> | null = null;
  private levels: Region<Float64Array> | null = null;
  private shift = 0;

  constructor(
    private readonly nulls: Nulls,
    rows: number,
    private readonly settings: FdrSettings,
  ) {
    this.table = new ClassTable(this.loan.workspace, nulls, BLOCK_ROWS, expectedClasses(rows), this.needsSides);
  }

  private get needsSides(): boolean {
    return this.settings.method === "weighted";
  }

  tally(start: number, rows: Rows): void {
    const cells = new Uint32Array(rows.length);
    forEachBlock(rows.length, (from) => cells.set(this.table.add(rows, from), from));
    this.chunks.set(start, cells);
    checkIds(this.table.idCount);
  }

  score(): Part {
    const { nulls, table } = this;
    const { ids, idCount, ...listing } = table.list();
    const slice = { ...listing, outcomes: listing.outcomes.slice() };
    const scored = scoreSlice({ nulls, slice, lambda: lambdaOf(this.settings) });
    const sideCounts = this.needsSides ? pickItems(table.sideCounts(), table.sideBits, ids) : undefined;
    this.ids = ids;
    this.p = this.bySlot(scored.hasLogarithms ? decodeScores(scored.scores, false) : scored.scores, 0);
    return { ...listing, ...scored, sideCounts, emptyIds: idCount - ids.length };
  }

  /** Runs on one thread, for all. */
  decide(parts: Part[]): Decision {
    const { nulls, settings } = this;
    const { sideBits } = this.table;
    const { whole, places } = mergeParts(nulls, sideBits, parts);
    const classCount = whole.counts.length;
    checkIds(classCount + Math.min(whole.emptyIds, MOST_EMPTY_IDS));
    const ids = new Uint32Array(classCount);
    core.run(({ call }) => call.countUp(classCount, output(ids)));
    const classes = scoreListing(nulls, { ...whole, ids, idCount: classCount }, whole);
    const census = new Census(nulls, classes, { cellCounts: () => whole.sideCounts as Float64Array });
    const verdict = PROCEDURES[settings.method].decide(census, settings);
    const summary = { ...summarize(census, settings, verdict), ...requestedCriticalValues(verdict, settings) };
    const bits = sideBits - verdict.layout.shift;
    return core.run((workspace) => {
      const table = holdBySlot(workspace, verdict.layout, verdict.levels());
      return { summary, levels: places.map((index = ids) => ({ values: pickItems(table, bits, index), bits })) };
    });
  }

  takeLevels({ values, bits }: Levels): void {
    this.levels = this.bySlot(values, bits);
    this.shift = this.table.sideBits - bits;
  }

  write(start: number, buffer: Float64Array): void {
    const cells = this.chunks.get(start) as Uint32Array;
    const results = chunkResults(buffer, cells.length);
    core.run((workspace) => {
      const { call } = workspace;
      const block = workspace.reserve(Float64Array, BLOCK_ROWS);
      forEachBlock(cells.length, (from, length) => {
        const own = cells.subarray(from, from + length);
        call.gather(this.p, own, this.table.sideBits, length, output(results.p.subarray(from, from + length)));
        call.gather(this.levels, own, this.shift, length, block);
        storeDecisions(workspace, block, from, length, this.settings.alpha, results);
      });
    });
  }

  end(): void {
    this.loan.giveBack();
  }

  private bySlot(values: Float64Array, bits: number): Region<Float64Array> {
    const { workspace } = this.loan;
    const slots = workspace.reserve(Float64Array, this.table.idCount << bits);
    slots.view(1 << bits).fill(Number.NaN);
    workspace.call.placeItems(values, bits, this.ids, this.ids.length, false, slots);
    return slots;
  }
}
