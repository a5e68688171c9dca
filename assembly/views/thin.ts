// A scatter plot as the occupied cells of a grid. Each cell has a record: its most significant row, and how many it holds.
// Cells are even in x and in the square root of |y|, and their sides are powers of two, so a finer grid merges exactly
// into a coarser one. A lane is a stretch of the x axis with coordinates of its own: a chromosome.
import { wholeOf } from "../math/whole";
import { Span } from "../memory/span";

const LANE = 0;
const X = 1;
const Y = 2;
const ROW = 3;
const ROWS = 4;
const SIGNIFICANCE = 5;
const KEY = 6;
const RECORD = 7;

const SLOT_BITS = 18;
const SLOTS = 1 << SLOT_BITS;

/** A lane spans fewer than 4096 cells, so their low bits tell them apart. Infinite values have cells of their own. */
function keyOf(lane: u32, x: f64, y: f64, xScale: f64, yScale: f64): u32 {
  const column: u32 = isFinite(x) ? u32(wholeOf(Math.floor(x * xScale)) & 4095) : x > 0.0 ? 4096 : 4097;
  const level: u32 = isFinite(y) ? u32(wholeOf(Math.floor(Math.sqrt(abs(y)) * yScale))) : 255;
  return (u32(y < 0.0) << 29) | (lane << 21) | (column << 8) | level;
}

/** The slot that holds the key's record number plus one, or the empty slot where that belongs. */
function slotOf(key: u32, slots: Span<i32>, records: Span<f64>): i32 {
  let slot = i32((key * 0x9e3779b1) >>> (32 - SLOT_BITS));
  while (slots[slot] !== 0 && records[(slots[slot] - 1) * RECORD + KEY] !== f64(i32(key)))
    slot = (slot + 1) & (SLOTS - 1);
  return slot;
}

function laneOf(codes: Span<u32>, lanes: Span<u32>, row: i32): u32 {
  return changetype<usize>(codes) === 0 ? 0 : lanes[codes[row]];
}

/** Widens each lane's least and greatest finite x. Returns the greatest finite |y|. */
export function widenExtents(
  codes: Span<u32>,
  lanes: Span<u32>,
  x: Span<f64>,
  y: Span<f64>,
  length: i32,
  extents: Span<f64>,
): f64 {
  let top = 0.0;
  for (let i = 0; i < length; i++) {
    if (isNaN(x[i]) || isNaN(y[i])) continue;
    if (abs(y[i]) > top && isFinite(y[i])) top = abs(y[i]);
    if (!isFinite(x[i])) continue;
    const extent = extents.from(2 * laneOf(codes, lanes, i));
    if (x[i] < extent[0]) extent[0] = x[i];
    if (x[i] > extent[1]) extent[1] = x[i];
  }
  return top;
}

/** Adds rows to `count` records, and returns their new number. Each row that now represents a cell gains a mark. */
export function fillCells(
  codes: Span<u32>,
  lanes: Span<u32>,
  x: Span<f64>,
  y: Span<f64>,
  significances: Span<f64>,
  length: i32,
  firstRow: f64,
  xScale: f64,
  yScale: f64,
  slots: Span<i32>,
  records: Span<f64>,
  count: i32,
  marks: Span<u8>,
): i32 {
  for (let i = 0; i < length; i++) {
    if (isNaN(x[i]) || isNaN(y[i]) || isNaN(significances[i])) continue;
    const lane = laneOf(codes, lanes, i);
    const key = keyOf(lane, x[i], y[i], xScale, yScale);
    const slot = slotOf(key, slots, records);
    const isNew = slots[slot] === 0;
    if (isNew) slots[slot] = ++count;
    const record = records.from((slots[slot] - 1) * RECORD);
    record[ROWS] = isNew ? 1.0 : record[ROWS] + 1.0;
    if (!isNew && significances[i] <= record[SIGNIFICANCE]) continue;
    if (!isNew && record[ROW] >= firstRow) marks[i32(record[ROW] - firstRow)]--;
    marks[i]++;
    record[KEY] = f64(i32(key));
    record[LANE] = f64(i32(lane));
    record[X] = x[i];
    record[Y] = y[i];
    record[ROW] = firstRow + f64(i);
    record[SIGNIFICANCE] = significances[i];
  }
  return count;
}

/** Merges the records into the cells of a coarser grid, and returns their new number. */
export function coarsenCells(xScale: f64, yScale: f64, slots: Span<i32>, records: Span<f64>, count: i32): i32 {
  slots.clear(SLOTS);
  let kept = 0;
  for (let i = 0; i < count; i++) {
    const old = records.from(i * RECORD);
    const key = keyOf(u32(old[LANE]), old[X], old[Y], xScale, yScale);
    const slot = slotOf(key, slots, records);
    const isNew = slots[slot] === 0;
    if (isNew) slots[slot] = ++kept;
    const record = records.from((slots[slot] - 1) * RECORD);
    const rows = isNew ? old[ROWS] : old[ROWS] + record[ROWS];
    const isTied = old[SIGNIFICANCE] === record[SIGNIFICANCE];
    if (isNew || old[SIGNIFICANCE] > record[SIGNIFICANCE] || (isTied && old[ROW] < record[ROW]))
      record.copy(old, RECORD);
    record[ROWS] = rows;
    record[KEY] = f64(i32(key));
  }
  return kept;
}
