// Grouping by balls needs the distance between every two units. Past a fixed number of units, a few stand in for all.

import { sumBySlot } from "../../classes/expand.js";
import { listLaw } from "../../classes/one-law.js";
import type { TestedClasses } from "../../classes/tested-classes.js";
import type { Warning } from "../../errors.js";
import { core } from "../../wasm/generated/core.js";
import { output } from "../../wasm/workspace.js";
import type { ProcedureSettings } from "../settings.js";
import { compareLaws } from "./divergence.js";

const MOST_STAND_INS = 1024;
/** Comparing all pairs of supports takes (stand-ins × their points) steps. This many take about a second. */
const MOST_STEPS = 2e8;

interface Space {
  /** Between every two stand-ins. */
  distances: Float64Array;
  /** Each unit's stand-in, and its rows. */
  standIn: Uint32Array;
  unitRows: Float64Array;
}

export const rowsOfUnits = (unitOf: Uint32Array, units: number, counts: Float64Array): Float64Array =>
  sumBySlot({ slots: unitOf, slotCount: units, shift: 0, rowIds: unitOf }, counts);

function chooseStandIns(position: Float64Array, unitRows: Float64Array, most: number): [Uint32Array, Uint32Array] {
  const chosen = new Uint32Array(most);
  const standIn = new Uint32Array(unitRows.length);
  const count = core.run(({ call }) =>
    call.chooseUnits(position, unitRows, unitRows.length, most, output(chosen), output(standIn)),
  );
  return [chosen.subarray(0, count), standIn];
}

/** Unshared points dominate the divergence, so laws with supports of about the same size share a stand-in. */
export function divergenceSpace(tested: TestedClasses, unitRows: Float64Array): Space {
  const sizes = tested.supportSizes(Number.POSITIVE_INFINITY);
  for (let most = MOST_STAND_INS; ; most /= 2) {
    const [chosen, standIn] = chooseStandIns(sizes, unitRows, most);
    if (most > 8 && chosen.length * chosen.reduce((points, law) => points + sizes[law], 0) > MOST_STEPS) continue;
    const { unshared, supDistances } = compareLaws(Array.from(chosen, (law) => listLaw(tested, law)));
    return { distances: unshared.map((points, pair) => points + supDistances[pair]), standIn, unitRows };
  }
}

export function parameterSpace(margins: Float64Array, unitRows: Float64Array): Space {
  const units = unitRows.length;
  const [chosen, standIn] = chooseStandIns(margins.subarray(0, units), unitRows, MOST_STAND_INS);
  const distances = new Float64Array(chosen.length ** 2);
  core.run(({ call }) =>
    call.compareMargins(margins, unitRows, units, chosen, chosen.length, output(distances), output(standIn)),
  );
  return { distances, standIn, unitRows };
}

/** Each stand-in's group, or undefined if no radius gives that many groups. Adds to `warnings`. */
export function coverWithBalls(
  space: Space,
  groups: number,
  settings: ProcedureSettings,
  warnings: Warning[],
): Uint32Array | undefined {
  const { distances, standIn, unitRows } = space;
  const count = Math.sqrt(distances.length);
  const rows = rowsOfUnits(standIn, count, unitRows);
  const { grouping, mergeSize = rows.reduce((sum, own) => sum + own, 0) / (2 * groups) } = settings;
  const groupOf = new Uint32Array(count);
  if (!core.run(({ call }) => call.coverWithBalls(distances, rows, count, groups, mergeSize, output(groupOf)))) {
    const message = `No radius splits these null laws into ${groups} groups by ${grouping}, so quantile grouping is used.`;
    warnings.push({ code: "grouping-fallback", message });
    return undefined;
  }
  const laws = core.run(({ call }) => call.weightAbove(unitRows, null, unitRows.length, 0));
  if (laws > count) {
    const message = `For ${grouping} grouping, ${count} null laws stood in for all ${laws}.`;
    warnings.push({ code: "grouping-approximate", message });
  }
  return groupOf;
}
