// What a gene annotation says of each row. Places are keys, as those of sites are, but of bases counted from 0.
import { Span } from "../memory/span";
import { firstAtLeast } from "../sort/search";
import { CHROMOSOME_UNIT } from "./site";

const PROMOTER_BASES: f64 = 1000.0;

const PROMOTER: f64 = 1.0;
const EXON: f64 = 2.0;
const INTRON: f64 = 3.0;
const INTERGENIC: f64 = 4.0;

/** The first key that is at least `bound`. Rows come in order, so it is mostly that of the row before. */
function seek(keys: Span<f64>, count: i32, before: i32, bound: f64): i32 {
  const holds = (before === 0 || keys[before - 1] < bound) && (before === count || keys[before] >= bound);
  return holds ? before : firstAtLeast(keys, 0, count, bound);
}

/** Among starts and ends in turn, `next` is the first that lies past an interval's start. */
function touches(bounds: Span<f64>, count: i32, next: i32, end: f64): bool {
  return (next & 1) === 1 || (next < count && bounds[next] < end);
}

/**
 * Writes three columns: the nearest gene's code, the distance and the feature. `geneCodes` has the sign of the strand.
 * `exons` and `bodies` hold disjoint intervals. `numbers` has the chromosome of each of `codes`, or −1.
 */
export function nearestGenes(
  firstBases: Span<f64>,
  geneCodes: Span<i32>,
  geneCount: i32,
  exons: Span<f64>,
  exonCount: i32,
  bodies: Span<f64>,
  bodyCount: i32,
  numbers: Span<i32>,
  codes: Span<u32>,
  starts: Span<f64>,
  ends: Span<f64>,
  base: f64,
  rows: i32,
  columns: Span<f64>,
): void {
  for (let row = 0, next = 0, exon = 0, body = 0; row < rows; row++) {
    const origin = f64(numbers[codes[row]]) * CHROMOSOME_UNIT;
    columns[row] = 0.0;
    columns[rows + row] = NaN;
    columns[2 * rows + row] = 0.0;
    if (origin < 0.0) continue;
    const start = origin + starts[row] - base;
    const end = origin + min(ends[row], CHROMOSOME_UNIT);
    next = inline.always(seek(firstBases, geneCount, next, start));
    exon = inline.always(seek(exons, exonCount, exon, start + 1.0));
    body = inline.always(seek(bodies, bodyCount, body, start + 1.0));
    const hasNext = next < geneCount && firstBases[next] < origin + CHROMOSOME_UNIT;
    const below = next > 0 && firstBases[next - 1] >= origin ? start - firstBases[next - 1] : Infinity;
    const above = hasNext ? max(0.0, firstBases[next] - end + 1.0) : Infinity;
    const code = geneCodes[below <= above ? next - 1 : next];
    const offset = below <= above ? below : 0.0 - above;
    columns[row] = f64(abs(code));
    columns[rows + row] = code > 0 ? offset : 0.0 - offset;
    let feature = touches(bodies, bodyCount, body, end) ? INTRON : INTERGENIC;
    if (touches(exons, exonCount, exon, end)) feature = EXON;
    columns[2 * rows + row] = abs(offset) <= PROMOTER_BASES ? PROMOTER : feature;
  }
}
