// The sum of the m − k + 1 largest terms. A term that is replaced before the cut reaches it is simply added, and only
// the others are kept and sorted. A sample of the laws gives a ceiling on the cut, which is checked afterwards.
import { forgetLawSpace } from "../../laws/listed";
import { Span, span, zeros } from "../../memory/span";
import { loadLaw } from "../../p-values/weights";
import { Contested, moveCut } from "./cut";
import { markAt, Steps, useGrid } from "./grid";
import { listTerms } from "./terms";

const LAWS_A_PICK: i32 = 64;
const LEAST_PICKS: i32 = 128;
const MOST_PICKS: i32 = 4096;
/** The ceiling lies this many standard errors, and this many picks more, above the sample's own cut. */
const MARGIN: f64 = 4.5;
/** Neighbouring grid points share a ceiling, so that there are at most 2 to this power, which stay in cache. */
const CEILING_BITS: i32 = 15;

/** The sweep in hand. */
class Top {
  static laws: Span<f64> = changetype<Span<f64>>(0);
  static lawCount: i32 = 0;
  static term: i32 = 0;
  static references: Span<f64> = changetype<Span<f64>>(0);
  static capacity: i32 = 0;
  /** The first grid point with an infinite term. */
  static firstInfinite: i32 = 0;
}

/**
 * Replaces each grid point's rank k by its top sum. If `slope` is positive, it instead raises k, starting from the first
 * rank, until the top sum is at most slope·k or k passes `rows`, and leaves that k. It keeps at most `capacity` values,
 * which must be twice the laws or more, and returns how many leading grid points that was enough for.
 */
export function topTerms(
  laws: Span<f64>,
  lawRows: Span<f64>,
  lawCount: i32,
  term: i32,
  references: Span<f64>,
  grid: Span<f64>,
  length: i32,
  capacity: i32,
  slope: f64,
  rows: f64,
  ranks: Span<f64>,
): i32 {
  Top.laws = laws;
  Top.lawCount = lawCount;
  Top.term = term;
  Top.references = references;
  Top.capacity = capacity;
  Contested.reserve(capacity + length + 1);
  const shift = max(0, 32 - clz(length) - CEILING_BITS);
  const blocks = ((length - 1) >> shift) + 1;
  const ceilings = span<f64>(blocks);
  const tops = span<f64>(length);
  const cuts = span<f64>(length);
  for (let block = 0; block < blocks; block++) ceilings[block] = Infinity;
  let size = length;
  if (slope === 0.0 && lawCount >= 8 * LEAST_PICKS) {
    // The sample is swept on the last grid point of each block.
    const blockEnds = span<f64>(blocks);
    for (let block = 0; block < blocks; block++) {
      const at = min(length, (block + 1) << shift) - 1;
      blockEnds[block] = grid[at];
      cuts[block] = ranks[at];
    }
    useGrid(blockEnds, blocks);
    size = min(length, sampleCeilings(lawRows, rows, cuts, blocks, tops, ceilings) << shift);
  }
  useGrid(grid, length);
  for (let isHeld = false; !isHeld; ) {
    size = collect(lawRows, size, ceilings, shift);
    const finite = min(size, Top.firstInfinite);
    moveCut(finite, ranks, slope, rows, tops, cuts);
    let held = 0;
    while (held < finite && cuts[held] <= ceilings[held >> shift]) held++;
    isHeld = held === finite;
    if (!isHeld) for (let block = held >> shift; block < blocks; block++) ceilings[block] = Infinity;
  }
  for (let at = 0, safe = 0.0; at < size; at++) {
    // With no ceiling no term is safe, and what is left of their sum is rounding.
    safe = ceilings[at >> shift] < Infinity ? safe + markAt(at).change : 0.0;
    ranks[at] = at < Top.firstInfinite ? tops[at] + safe : Infinity;
  }
  return size;
}

/** Sorts the terms into the contested and the safe, whose sum changes at the marks. Returns the grid points done. */
function collect(lawRows: Span<f64>, length: i32, ceilings: Span<f64>, shift: i32): i32 {
  const places = Steps.places;
  const values = Steps.values;
  let size = length;
  for (let at = 0; at <= size; at++) markAt(at).change = 0.0;
  Contested.count = 0;
  forgetLawSpace();
  Top.firstInfinite = size;
  for (let law = 0; law < Top.lawCount; law++) {
    const rows = lawRows[law];
    if (rows === 0.0) continue;
    loadLaw(Top.laws, law, Top.lawCount);
    let count = listTerms(law, Top.term, Top.references, size);
    places[count] = size;
    if (count > 0 && values[count - 1] === Infinity) Top.firstInfinite = min(Top.firstInfinite, places[--count]);
    if (places[0] > 0) Contested.add(0.0, 0, places[0], rows);
    for (let i = 0, previous = 0.0; i < count; i++) {
      let safe = values[i];
      if (safe <= ceilings[(places[i + 1] - 1) >> shift]) {
        Contested.add(safe, places[i], places[i + 1], rows);
        safe = 0.0;
      }
      markAt(places[i]).change += rows * (safe - previous);
      previous = safe;
    }
    if (Contested.count > Top.capacity) {
      size = Contested.shorten(size, i32((0.8 * f64(Top.capacity) * f64(law + 1)) / f64(Top.lawCount)));
    }
  }
  Contested.end = size;
  return size;
}

/** Lowers the ceilings to the cut at a somewhat higher rank among evenly spaced rows. Returns the grid points done. */
function sampleCeilings(
  lawRows: Span<f64>,
  rows: f64,
  ranks: Span<f64>,
  length: i32,
  spare: Span<f64>,
  ceilings: Span<f64>,
): i32 {
  const picks = f64(max(LEAST_PICKS, min(MOST_PICKS, Top.lawCount / LAWS_A_PICK)));
  const lawPicks = zeros<f64>(Top.lawCount);
  for (let law = 0, passed = 0.0, picked = 0.0; law < Top.lawCount; picked += lawPicks[law++]) {
    passed += lawRows[law];
    lawPicks[law] = Math.floor((passed / rows) * picks + 0.5) - picked;
  }
  const size = collect(lawPicks, length, ceilings, 0);
  const sampleRanks = span<f64>(size);
  for (let at = 0, rank = 0.0; at < size; at++) {
    const share = min(1.0, ranks[at] / rows);
    rank = max(rank, Math.ceil(share * picks + MARGIN * (1.0 + Math.sqrt(picks * share * (1.0 - share)))));
    sampleRanks[at] = rank;
  }
  moveCut(min(size, Top.firstInfinite), sampleRanks, 0.0, picks, spare, ceilings);
  return size;
}
