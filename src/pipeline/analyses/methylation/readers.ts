// From each sample's counts to the tables that are tested: for two samples, for replicates, and for strata.
import { DiscreteFdrError } from "../../../core/errors.js";
import { type MomentSums, momentSums } from "../../../core/proportions/moments.js";
import type { Replicates } from "../../../core/proportions/samples.js";
import { effectiveTables } from "../../../core/proportions/tables.js";
import { proportions } from "../../../core/wasm/generated/proportions.js";
import { rows } from "../../../core/wasm/generated/rows.js";
import { output } from "../../../core/wasm/workspace.js";
import type { Batch } from "../../../io/index.js";
import { type ReusedColumn, reusedColumn } from "../../reused-column.js";
import type { BatchRows } from "../analysis.js";
import { byLabel } from "../design.js";
import { filtersTotals, totalFilter } from "../filter.js";
import { intervalsOf } from "../intervals.js";
import type { MethylationSettings } from "./settings.js";

/** For each sample, its group and its columns of methylated and unmethylated reads. */
export type Plan = { name: string; group: number; columns: number[] }[];

type Reader = (batch: Batch) => BatchRows;

const reusedColumns = (count: number): ReusedColumn[] => Array.from({ length: count }, reusedColumn);

/** Gives a function that adds up the methylated (0) or unmethylated (1) reads of a group's samples. */
function groupSum(samples: Plan, group: number, kind: number): (batch: Batch) => Float64Array {
  const indexes = samples.filter((sample) => sample.group === group).map(({ columns }) => columns[kind]);
  const column = reusedColumn();
  return (batch) =>
    indexes
      .map((index) => batch.counts(index))
      .reduce((sums, counts) => {
        const next = column(batch.length);
        rows.run((w) => w.call.addColumns(sums, counts, batch.length, output(next)));
        return next;
      });
}

/** Gives a function that copies x, with NaN where `other` has it. */
function masker(): (x: Float64Array, other: Float64Array) => Float64Array {
  const column = reusedColumn();
  return (x, other) => {
    const masked = column(x.length);
    rows.run((w) => w.call.missingWith(x, other, x.length, output(masked)));
    return masked;
  };
}

/** Gives a function that is NaN in the rows whose methylated reads the settings leave out, if they leave any out. */
function keptTotals(plan: Plan, settings: MethylationSettings): (batch: Batch) => Float64Array | undefined {
  if (!filtersTotals(settings)) return () => undefined;
  const [keep, first, second] = [totalFilter(settings), groupSum(plan, 0, 0), groupSum(plan, 1, 0)];
  return (batch) => keep(first(batch), second(batch));
}

export function twoSampleReader(plan: Plan, settings: MethylationSettings): Reader {
  const keep = totalFilter(settings);
  const effectColumns = reusedColumns(3);
  return (batch) => {
    const [unfiltered, b, c, d] = plan.flatMap(({ columns }) => columns.map((index) => batch.counts(index)));
    const effects = (): Float64Array[] => {
      const columns = effectColumns.map((column) => column(batch.length));
      const [first, second, differences] = columns.map(output);
      rows.run((w) => w.call.levelDifferences(unfiltered, b, c, d, batch.length, first, second, differences));
      return [...columns, ...intervalsOf({ a: unfiltered, b, c, d }, settings)];
    };
    return { columns: { a: keep(unfiltered, c), b, c, d }, effects };
  };
}

/** Gives a function that runs `work` on a batch's samples, so that an error names the site. */
function withReplicates(
  plan: Plan,
  settings: MethylationSettings,
): <Result>(batch: Batch, work: (replicates: Replicates) => Result) => Result {
  const ordered = plan.toSorted((one, other) => one.group - other.group);
  const firstSamples = plan.filter(({ group }) => group === 0).length;
  const totals = keptTotals(plan, settings);
  const masks = ordered.map(masker);
  return (batch, work) => {
    const kept = totals(batch);
    const samples = ordered.map(({ name, columns }, i) => {
      const [x, n] = columns.map((index) => batch.counts(index));
      return { name, x: kept ? masks[i](x, kept) : x, n };
    });
    const { minSamples = 1 } = settings;
    try {
      return work({ samples, firstSamples, sites: batch.length, minSamples, hasFailures: true });
    } catch (error) {
      if (!(error instanceof DiscreteFdrError) || error.row === undefined) throw error;
      const place = `${batch.text(error.row, 0)}:${batch.text(error.row, 1)}`;
      const message = `Sample ${error.column?.slice(0, -2)} has ${error.value} reads at ${place}, and the limit is 2^31 − 1.`;
      throw new DiscreteFdrError(error.code, `${message} Option maxCoverage leaves out pile-ups.`);
    }
  };
}

export const batchMoments = ([plan, settings]: [Plan, MethylationSettings], batch: Batch): MomentSums =>
  withReplicates(plan, settings)(batch, momentSums);

export function replicatesReader(plan: Plan, settings: MethylationSettings): Reader {
  const onSamples = withReplicates(plan, settings);
  const columns = reusedColumns(7);
  return (batch) => {
    const { a, b, c, d, level1, level2, difference } = onSamples(batch, (replicates) =>
      effectiveTables(replicates, settings.rho as number, (i) => columns[i](batch.length)),
    );
    return {
      columns: { a, b, c, d },
      effects: () => [level1, level2, difference, ...intervalsOf({ a, b, c, d }, settings)],
    };
  };
}

export function strataReader(plan: Plan, settings: MethylationSettings): Reader {
  const cells = byLabel(settings.strata ?? []).map(({ samples }) => {
    const own = samples.map((sample) => plan[sample]);
    return [0, 1].flatMap((group) => [0, 1].map((kind) => groupSum(own, group, kind)));
  });
  const [totals, mask, effectColumns] = [keptTotals(plan, settings), masker(), reusedColumns(3)];
  return (batch) => {
    const { length } = batch;
    const strata = cells.map(([a, b, c, d]) => ({ a: a(batch), b: b(batch), c: c(batch), d: d(batch) }));
    const effects = effectColumns.map((column) => column(length));
    proportions.run((workspace) => {
      const sums = workspace.reserve(Float64Array, 4 * length);
      sums.view().fill(0);
      for (const { a, b, c, d } of strata) workspace.call.addStratum(a, b, c, d, length, sums);
      const [first, second, differences] = effects.map(output);
      workspace.call.finishStrata(sums, length, settings.minSamples ?? 1, first, second, differences);
    });
    const kept = totals(batch);
    strata[0].a = mask(kept ? mask(strata[0].a, kept) : strata[0].a, effects[2]);
    return { columns: { strata }, effects: () => effects };
  };
}
