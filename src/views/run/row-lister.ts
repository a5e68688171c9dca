import { emptyDecisions, type RowDecisions } from "../../core/classes/expand.js";
import { writeRows } from "../../io/output/row-writer.js";
import { isMissing, isWord } from "../../io/table/number-text.js";
import { groupsOfEffect } from "../../pipeline/analyses/effects.js";
import { analysisOf, type Job } from "../../pipeline/index.js";
import { effectOf } from "./effect.js";
import type { LineColumn, ListedRows } from "./types.js";
import type { ViewedBatch } from "./viewed-batches.js";

const STYLE = { separator: "\t", digits: 6 };

/** For regions, the column after the start. */
function rangeOf({ places: { chromosome, position }, table }: Job): ListedRows["range"] {
  if (chromosome === undefined || position === undefined) return undefined;
  return [chromosome, position, /^(chrom)?end$/i.test(table.columns[position + 1]) ? position + 1 : position];
}

function inputColumns(job: Job): LineColumn[] {
  const { table, places, origins, effects } = job;
  // Joined sites have a strand, a context and a modification whether or not their files do.
  const hasSites = analysisOf(job.settings.job).reads === "sites";
  const labels = [places.name, ...(rangeOf(job) ?? [])];
  return table.columns.map((name, column) => {
    const cells = table.preview.map((row) => row[column]);
    const isText = column === places.name || column === places.chromosome || cells.some(isWord);
    const isRepeated = effects.length === 0 && origins.length === 1 && origins[0] === column;
    const isUnshown = isRepeated || (hasSites && cells.every((cell) => cell === "."));
    const role = labels.includes(column) ? "label" : isUnshown ? "unshown" : "input";
    return { name, role, isNumeric: !isText && (origins.includes(column) || !cells.every(isMissing)) };
  });
}

/** Keeps rows for the table as they stream by: all, or those of some ascending numbers. */
export class RowLister {
  readonly listed: ListedRows;
  readonly keys: Uint32Array;
  readonly decisions: RowDecisions;
  /** Those of the job's effects that go into the lines: all but the one that is kept as numbers. */
  private readonly printed: number[];
  private count = 0;

  constructor(job: Job, rows: number | Float64Array, hasAdjusted: boolean) {
    const [length, rowNumbers] = typeof rows === "number" ? [rows, undefined] : [rows.length, rows];
    const effect = effectOf(job);
    this.printed = [...job.effects.keys()].filter((index) => index !== effect?.index || effect.isRatio);
    const printed = this.printed.map((index): LineColumn => {
      const { of: _, against, ...own } = job.effects[index];
      const isOpposed = against !== job.effects[effect?.index ?? index].against;
      const groups = groupsOfEffect(job.effects[index], job.groupNames);
      return { name: own.name, role: "effect", isNumeric: true, effect: { ...own, ...groups, isOpposed } };
    });
    this.listed = {
      columns: [...inputColumns(job), ...printed],
      range: rangeOf(job),
      chunks: [],
      rowNumbers,
      logP: new Float64Array(length),
      effects: effect && new Float64Array(length),
    };
    this.keys = new Uint32Array(length);
    this.decisions = emptyDecisions(length, hasAdjusted);
  }

  add(viewed: ViewedBatch): void {
    const { batch } = viewed;
    const { listed, decisions, count } = this;
    const chosen = this.chosenIn(batch.firstRow, batch.length);
    const rows = chosen?.length ?? batch.length;
    if (rows === 0) return;
    const selected = chosen ? new Uint8Array(batch.length) : null;
    for (const row of chosen ?? []) (selected as Uint8Array)[row] = 1;
    const added = this.printed.map((index) => viewed.allEffects[index]);
    listed.chunks.push({ text: writeRows(batch, added, STYLE, [null, selected]).slice(), rows });
    for (const [name, all] of Object.entries({
      ...decisions,
      keys: this.keys,
      logP: listed.logP,
      effects: listed.effects,
    })) {
      const own = viewed[name as "logP"];
      if (own) all?.set(chosen ? chosen.map((row) => own[row]) : own, count);
    }
    this.count += rows;
  }

  /** Counted from the batch's start. */
  private chosenIn(firstRow: number, length: number): Float64Array | undefined {
    const rest = this.listed.rowNumbers?.subarray(this.count, this.count + length);
    const end = rest?.findIndex((row) => row >= firstRow + length);
    return rest?.subarray(0, end === -1 ? undefined : end).map((row) => row - firstRow);
  }
}
