// Adds up joined sites, which come in order of position, over tiles or over regions that may overlap. Coordinates are
// those of BED, so a site at position p lies in [start, end) if start < p ≤ end.
import { Span, span, zeros } from "../memory/span";
import { PLACE_COLUMNS } from "./filter";

/** Chromosome, start, end and the region's number come before its sums: the sites, then each of their counts. */
const REGION_COLUMNS: i32 = 4;

class Sums {
  static width: i32 = 0;
  static minSites: f64 = 0.0;
  /** Of the open tile, or of the whole chromosome so far. */
  static running: Span<f64> = changetype<Span<f64>>(0);
  static tileStart: f64 = 0.0;
  static out: Span<f64> = changetype<Span<f64>>(0);
  static capacity: i32 = 0;
  static rows: i32 = 0;
  static tooSparse: f64 = 0.0;
}

/** One chromosome's regions, by start. A region's sums are the running ones at its end less those at its start. */
class Regions {
  static count: i32 = 0;
  static starts: Span<u32> = changetype<Span<u32>>(0);
  static ends: Span<u32> = changetype<Span<u32>>(0);
  static byEnd: Span<u32> = changetype<Span<u32>>(0);
  static sums: Span<f64> = changetype<Span<f64>>(0);
  static opened: i32 = 0;
  static closed: i32 = 0;
  static written: i32 = 0;
}

/** `out` has columns of `capacity` rows. */
export function openSums(counts: i32, minSites: f64, out: Span<f64>, capacity: i32): void {
  Sums.width = 1 + counts;
  Sums.minSites = minSites;
  Sums.running = zeros<f64>(Sums.width);
  Sums.out = out;
  Sums.capacity = capacity;
}

/** The rows that `out` holds. The next region goes to its first row. */
export function takeSummedRows(): i32 {
  const rows = Sums.rows;
  Sums.rows = 0;
  return rows;
}

/** The regions that had sites, but too few. */
export function sparseRegions(): f64 {
  return Sums.tooSparse;
}

function writeRegion(chromosome: f64, start: f64, end: f64, region: i32, sums: Span<f64>): void {
  if (sums[0] < Sums.minSites) {
    if (sums[0] > 0.0) Sums.tooSparse += 1.0;
    return;
  }
  const stride = Sums.capacity;
  const row = Sums.out.from(Sums.rows++);
  row[0] = chromosome;
  row[stride] = start;
  row[2 * stride] = end;
  row[3 * stride] = f64(region);
  for (let j = 0; j < Sums.width; j++) row[(REGION_COLUMNS + j) * stride] = sums[j];
}

/** The first row past `from` of another chromosome. */
export function endOfChromosome(sites: Span<f64>, rows: i32, from: i32): i32 {
  if (sites[rows - 1] === sites[from]) return rows;
  let end = from;
  while (sites[end] === sites[from]) end++;
  return end;
}

/** Adds the rows of [from, to) whose positions are at most `last` to the running sums. Returns the next row. */
function addUpTo(sites: Span<f64>, rows: i32, from: i32, to: i32, last: f64): i32 {
  let end = from;
  while (end < to && sites[rows + end] <= last) end++;
  Sums.running[0] += f64(end - from);
  for (let j = 1; j < Sums.width; j++) {
    const counts = sites.from((PLACE_COLUMNS + j - 1) * rows);
    let sum = 0.0;
    for (let row = from; row < end; row++) sum += counts[row];
    Sums.running[j] += sum;
  }
  return end;
}

/** False if `out` is full. */
export function closeTile(chromosome: f64, width: f64): bool {
  if (Sums.rows === Sums.capacity) return false;
  writeRegion(chromosome, Sums.tileStart, Sums.tileStart + width, 0, Sums.running);
  Sums.running.clear(Sums.width);
  return true;
}

/** Returns `to`, or the row to go on from once `out` has been emptied. */
export function addToTiles(sites: Span<f64>, rows: i32, from: i32, to: i32, chromosome: f64, width: f64): i32 {
  for (let row = from; row < to; row = addUpTo(sites, rows, row, to, Sums.tileStart + width)) {
    const start = floor<f64>((sites[rows + row] - 1.0) / width) * width;
    if (start !== Sums.tileStart && !closeTile(chromosome, width)) return row;
    Sums.tileStart = start;
  }
  return to;
}

export function useRegions(count: i32, starts: Span<u32>, ends: Span<u32>, byEnd: Span<u32>): void {
  Regions.count = count;
  Regions.starts = starts;
  Regions.ends = ends;
  Regions.byEnd = byEnd;
  Regions.sums = span<f64>(i64(count) * Sums.width);
  Regions.opened = 0;
  Regions.closed = 0;
  Regions.written = 0;
  Sums.running.clear(Sums.width);
}

function nextStart(): f64 {
  return Regions.opened < Regions.count ? f64(Regions.starts[Regions.opened]) : Infinity;
}

function nextEnd(): f64 {
  return Regions.closed < Regions.count ? f64(Regions.ends[Regions.byEnd[Regions.closed]]) : Infinity;
}

function passBordersBefore(position: f64): void {
  const width = Sums.width;
  while (nextStart() < position) Regions.sums.from(width * Regions.opened++).copy(Sums.running, width);
  while (nextEnd() < position) {
    const sums = Regions.sums.from(width * Regions.byEnd[Regions.closed++]);
    for (let j = 0; j < width; j++) sums[j] = Sums.running[j] - sums[j];
  }
}

export function addToRegions(sites: Span<f64>, rows: i32, from: i32, to: i32): void {
  for (let row = from; row < to; row = addUpTo(sites, rows, row, to, min(nextStart(), nextEnd()))) {
    passBordersBefore(sites[rows + row]);
  }
}

/** False if `out` filled up first. It goes on from there when it is called again. */
export function closeRegions(chromosome: f64): bool {
  passBordersBefore(Infinity);
  for (; Regions.written < Regions.count; Regions.written++) {
    if (Sums.rows === Sums.capacity) return false;
    const region = Regions.written;
    const sums = Regions.sums.from(Sums.width * region);
    writeRegion(chromosome, f64(Regions.starts[region]), f64(Regions.ends[region]), region, sums);
  }
  return true;
}
