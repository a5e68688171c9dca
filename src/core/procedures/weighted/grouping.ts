import { pickIndex } from "../../classes/expand.js";
import { quantile, rank } from "../../classes/ranking.js";
import type { TestedClasses } from "../../classes/tested-classes.js";
import type { Warning } from "../../errors.js";
import { withNulls } from "../../laws/nulls.js";
import { core } from "../../wasm/generated/core.js";
import { output } from "../../wasm/workspace.js";
import type { ProcedureSettings } from "../settings.js";
import { coverWithBalls, divergenceSpace, parameterSpace, rowsOfUnits } from "./balls.js";
import type { Grouping } from "./subclasses.js";
import type { Part } from "./weights.js";

/** The first `axes` margins of each law seen from each orientation, one column after another. */
function marginsOf(tested: TestedClasses, axes: number): Float64Array {
  const units = tested.lawCount << tested.orientationBits;
  const margins = new Float64Array(axes * units);
  withNulls(tested.nulls, ({ call }) => {
    for (let axis = 0; axis < axes; axis++) {
      call.marginsOfUnits(tested.laws, units, axis, output(margins.subarray(axis * units, (axis + 1) * units)));
    }
  });
  return margins;
}

function byQuantile(totals: Float64Array, unitRows: Float64Array, groups: number): Grouping {
  const ranking = rank(totals, unitRows);
  const cuts = Array.from({ length: groups + 1 }, (_, j) => quantile(ranking, j, groups));
  const groupOf = new Uint32Array(totals.length);
  const inner = Float64Array.from(cuts.slice(1, -1));
  core.run(({ call }) => call.cutValues(totals, totals.length, inner, inner.length, output(groupOf)));
  const shown = cuts.map((cut) => Number(cut.toPrecision(13)));
  return { groupOf, labels: shown.slice(1).map((cut, j) => `[${shown[j]}, ${cut}${j === groups - 1 ? "]" : ")"}`) };
}

/** Groups the part's subclasses by their null laws. Adds to `warnings`. */
export function groupSubclasses(
  tested: TestedClasses,
  slots: Uint32Array,
  { lawOf, counts }: Part,
  settings: ProcedureSettings,
  warnings: Warning[],
): Grouping {
  if (!counts.some((count) => count > 0)) return { groupOf: new Uint32Array(counts.length), labels: [1] };
  const groups = settings.groups as number;
  const unitOf = new Uint32Array(lawOf.length);
  withNulls(tested.nulls, ({ call }) => call.unitsOfSubclasses(lawOf, slots, lawOf.length, output(unitOf)));
  const unitRows = rowsOfUnits(unitOf, tested.lawCount << tested.orientationBits, counts);
  const { grouping } = settings;
  if (grouping !== "quantile" && !tested.isUniform) {
    const isByLaw = grouping === "divergence";
    const space = isByLaw
      ? divergenceSpace(tested, rowsOfUnits(lawOf, tested.lawCount, counts))
      : parameterSpace(marginsOf(tested, 3), unitRows);
    const groupOfUnit = coverWithBalls(space, groups, settings, warnings);
    if (groupOfUnit) {
      const groupOf = pickIndex(pickIndex(groupOfUnit, space.standIn), isByLaw ? lawOf : unitOf);
      return { groupOf, labels: Array.from({ length: groups }, (_, j) => j + 1) };
    }
  }
  const { groupOf, labels } = byQuantile(marginsOf(tested, 1), unitRows, groups);
  return { groupOf: pickIndex(groupOf, unitOf), labels };
}
