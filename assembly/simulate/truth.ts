import { uniform } from "../math/random/source";
import { rows } from "./rows";

/** Scatters exactly `nulls` true nulls over the batch. The other rows come in runs of `runLength`. */
export function drawTruth(nulls: i32, runLength: i32): void {
  let nullsLeft = nulls;
  let runsLeft = (rows.length - nulls + runLength - 1) / runLength;
  for (let row = 0; row < rows.length; ) {
    if (uniform() * f64(nullsLeft + runsLeft) < f64(nullsLeft)) {
      rows.isNull[row++] = 1;
      nullsLeft--;
    } else {
      const end = min(row + runLength, rows.length - nullsLeft);
      while (row < end) rows.isNull[row++] = 0;
      runsLeft--;
    }
  }
}
