import { Span, span } from "../../memory/span";
import { argsort } from "../../sort/argsort";

/** The search for a radius can cycle for ever, so it gets this many tries. */
const MOST_RADII: i32 = 100;
const FREE: u32 = u32.MAX_VALUE;

/**
 * Picks up to `most` of the units that have rows to stand for them all: every one if there is room, and otherwise
 * the middle one of each of `most` strata of equal rows along `position`. Returns their number.
 */
export function chooseUnits(
  position: Span<f64>,
  unitRows: Span<f64>,
  units: i32,
  most: i32,
  chosen: Span<u32>,
  stratumOf: Span<u32>,
): i32 {
  const order = span<u32>(units);
  argsort(position, units, order);
  let occupied = 0;
  let rows = 0.0;
  for (let unit = 0; unit < units; unit++) {
    occupied += i32(unitRows[unit] > 0.0);
    rows += unitRows[unit];
  }
  let count = 0;
  let before = 0.0;
  for (let i = 0, stratum = -1; i < units; i++) {
    const unit = order[i];
    if (unitRows[unit] > 0.0) {
      const place = (before / rows) * f64(most);
      if (occupied <= most || i32(place) > stratum) chosen[count++] = unit;
      else if (place <= f64(stratum) + 0.5) chosen[count - 1] = unit;
      stratum = min(most - 1, i32(place));
      before += unitRows[unit];
    }
    stratumOf[unit] = max(0, count - 1);
  }
  return count;
}

/** Splits units into `groups` balls of one radius. Returns 0 if no radius was found. */
export function coverWithBalls(
  distances: Span<f64>,
  rows: Span<f64>,
  count: i32,
  groups: i32,
  mergeSize: f64,
  groupOf: Span<u32>,
): i32 {
  const within = span<f64>(count);
  let radius = 0.0;
  for (let i = 0; i < count * count; i++) radius = max(radius, distances[i] / f64(2 * groups));
  for (let attempt = 0; attempt < MOST_RADII; attempt++) {
    const left = takeBalls(distances, rows, count, groups, radius, within, groupOf);
    if (left >= 0.0 && left <= mergeSize) {
      for (let unit = 0; unit < count; unit++) if (groupOf[unit] === FREE) groupOf[unit] = groups - 1;
      return 1;
    }
    radius *= left < 0.0 ? 0.5 : 1.5;
  }
  return 0;
}

/** Takes the fullest ball `groups` times. Returns the rows left over, or −1 if they ran out early. */
function takeBalls(
  distances: Span<f64>,
  rows: Span<f64>,
  count: i32,
  groups: i32,
  radius: f64,
  within: Span<f64>,
  groupOf: Span<u32>,
): f64 {
  let left = 0.0;
  within.clear(count);
  for (let unit = 0; unit < count; unit++) {
    groupOf[unit] = FREE;
    left += rows[unit];
    addToBalls(distances.from(unit * count), count, radius, rows[unit], within);
  }
  for (let group = 0; group < groups; group++) {
    if (left === 0.0) return -1.0;
    let centre = -1;
    for (let unit = 0; unit < count; unit++) {
      if (groupOf[unit] === FREE && (centre < 0 || within[unit] > within[centre])) centre = unit;
    }
    for (let unit = 0; unit < count; unit++) {
      if (groupOf[unit] !== FREE || distances[centre * count + unit] > radius) continue;
      groupOf[unit] = group;
      left -= rows[unit];
      addToBalls(distances.from(unit * count), count, radius, -rows[unit], within);
    }
  }
  return left;
}

function addToBalls(distances: Span<f64>, count: i32, radius: f64, rows: f64, within: Span<f64>): void {
  for (let centre = 0; centre < count; centre++) within[centre] += rows * f64(i32(distances[centre] <= radius));
}
