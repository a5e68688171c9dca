// A cell is the samples of one group in one stratum of the design. Cell 2s + g is group g of stratum s.
import { Span, span, zeros } from "../../memory/span";
import { Block, Labels } from "../block";

export class Cells {
  /** The samples that take part, cell by cell. */
  static samples: Span<i32> = changetype<Span<i32>>(0);
  /** Where each cell starts among those, and then their number. */
  static starts: Span<i32> = changetype<Span<i32>>(0);
}

/** Lists the cells of the block's labels. */
export function listCells(): void {
  const count = 2 * Labels.strataCount;
  const ends = zeros<i32>(count + 2);
  Cells.samples = span<i32>(Block.samples);
  Cells.starts = ends;
  for (let sample = 0; sample < Block.samples; sample++) if (Labels.groups[sample] >= 0) ends[cellOf(sample) + 2] += 1;
  for (let cell = 2; cell <= count; cell++) ends[cell] += ends[cell - 1];
  for (let sample = 0; sample < Block.samples; sample++) {
    if (Labels.groups[sample] < 0) continue;
    Cells.samples[ends[cellOf(sample) + 1]] = sample;
    ends[cellOf(sample) + 1] += 1;
  }
}

function cellOf(sample: i32): i32 {
  return 2 * Labels.strata[sample] + Labels.groups[sample];
}
