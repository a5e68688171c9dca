export interface Difference {
  absolute: number;
  relative: number;
  /** Rows that are NaN in one answer only. */
  unmatched: number;
}

/** Below this, programs differ in where they underflow. */
const SMALLEST_COMPARED = 1e-290;

export function largestDifference(ours: ArrayLike<number>, theirs: ArrayLike<number>): Difference {
  const largest = { absolute: 0, relative: 0, unmatched: 0 };
  for (let i = 0; i < ours.length; i++) {
    if (Number.isNaN(ours[i]) !== Number.isNaN(theirs[i])) largest.unmatched++;
    const gap = Math.abs(ours[i] - theirs[i]);
    if (!(gap > 0)) continue;
    largest.absolute = Math.max(largest.absolute, gap);
    largest.relative = Math.max(largest.relative, gap / Math.max(ours[i], theirs[i], SMALLEST_COMPARED));
  }
  return largest;
}
