// What the views need to know of a job, as plain data for the workers.
import { lawOf } from "../../core/laws/table.js";
import { isMissing, isWord } from "../../io/table/number-text.js";
import { groupsOfEffect } from "../../pipeline/analyses/effects.js";
import { analysisOf, type Job } from "../../pipeline/index.js";
import { effectOf } from "./effect.js";
import type { LeadingEffect, LineColumn, ListedRows } from "./types.js";

export interface ViewPlan extends Pick<ListedRows, "columns" | "range"> {
  effect?: LeadingEffect;
  /** Those of the job's effects that go into the lines: all but the one that is kept as numbers. */
  printed: number[];
  /** For the MA plot, if there is one. */
  countColumns: number[];
  places: Job["places"];
  /** The strongest rows that are listed beside those of the dots. Without it, all are. */
  most?: number;
  /** No row with a score up to this is among them. */
  bound: number;
}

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

/** The columns that hold counts. A law lists its parameters after them. */
function countColumnsOf({ samples, origins, test }: Job): number[] {
  if (samples) return samples.flatMap(({ columns }) => columns);
  const kinds = Object.values(lawOf(test).columns).map(({ kind }) => kind);
  return kinds.includes("parameter") ? origins.slice(0, kinds.indexOf("parameter")) : origins;
}

export function viewPlanOf(job: Job, listing: Pick<ViewPlan, "most" | "bound">): ViewPlan {
  const { effects, places } = job;
  const effect = effectOf(job);
  const printed = [...effects.keys()].filter((index) => index !== effect?.index || effect.isRatio);
  const effectColumns = printed.map((index): LineColumn => {
    const { of: _, against, ...own } = effects[index];
    const isOpposed = against !== effects[effect?.index ?? index].against;
    const groups = groupsOfEffect(effects[index], job.groupNames);
    return { name: own.name, role: "effect", isNumeric: true, effect: { ...own, ...groups, isOpposed } };
  });
  const countColumns = effect?.groups && places.chromosome === undefined ? countColumnsOf(job) : [];
  const annotations = Object.entries(job.annotationTypes ?? {}).map(
    ([name, type]): LineColumn => ({
      name,
      role: /^gene$|symbol|name/i.test(name) ? "label" : "annotation",
      isNumeric: type !== "STRING",
    }),
  );
  const columns = [...inputColumns(job), ...effectColumns, ...annotations];
  return { columns, range: rangeOf(job), effect, printed, countColumns, places, ...listing };
}
