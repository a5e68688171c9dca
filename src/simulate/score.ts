import { checkColumn, sameLength } from "../core/check/columns.js";

export interface Score {
  trueDiscoveries: number;
  falseDiscoveries: number;
  /** False discoveries over all discoveries, or 0 without any. Its mean over runs is the realised FDR. */
  falseDiscoveryProportion: number;
  /** The share of the false nulls that were found, or NaN if there are none. */
  power: number;
}

/**
 * Compares decisions with the truth.
 *
 * @example score([1, 1, 0], [0, 1, 0]); // 1 true and 1 false discovery: proportion 0.5, power 0.5
 */
export function score(rejected: ArrayLike<number>, isNull: ArrayLike<number>): Score {
  const rows = sameLength({ rejected: checkColumn("rejected", rejected), isNull: checkColumn("isNull", isNull) });
  let changed = 0;
  let trueDiscoveries = 0;
  let falseDiscoveries = 0;
  for (let row = 0; row < rows; row++) {
    if (!isNull[row]) changed++;
    if (!rejected[row]) continue;
    if (isNull[row]) falseDiscoveries++;
    else trueDiscoveries++;
  }
  const falseDiscoveryProportion = falseDiscoveries / Math.max(1, trueDiscoveries + falseDiscoveries);
  return { trueDiscoveries, falseDiscoveries, falseDiscoveryProportion, power: trueDiscoveries / changed };
}
