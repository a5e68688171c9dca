// Adaptive SeqStep (Lei and Fithian 2016) on the classes of contests: the losses show how many of the wins are luck.
import { LAW_WIDTH } from "../laws/law";
import { labellingsOf, MOST_LABELLINGS, Result, resultOf } from "../laws/relabelling";
import { TIE } from "../math/ties";
import { Span, span, zeros } from "../memory/span";
import { argsort } from "../sort/argsort";

const MOST_HALF: i32 = (MOST_LABELLINGS + 1) >> 1;

/** A winner's adjusted value is the least estimate over all heights up to its own. Each class is a law of its own. */
export function adjustContests(
  laws: Span<f64>,
  counts: Span<f64>,
  classes: i32,
  alpha: f64,
  adjusted: Span<f64>,
): void {
  const heights = span<f64>(classes);
  const order = span<u32>(classes);
  for (let i = 0; i < classes; i++) heights[i] = laws[LAW_WIDTH * i];
  argsort(heights, classes, order);
  // Losses are counted by their L, so that the sum of their weights does not depend on the order of the classes.
  const losses = zeros<f64>(MOST_HALF + 1);
  let wins = 0.0;
  let leastHalf = MOST_HALF;
  for (let end = classes, start = end; end > 0; end = start) {
    for (
      const height = laws[LAW_WIDTH * order[end - 1]];
      start > 0 && laws[LAW_WIDTH * order[start - 1]] === height;
      start--
    ) {
      const law = laws.from(LAW_WIDTH * order[start - 1]);
      if (resultOf(law) === Result.None) continue;
      const half = (labellingsOf(law) + 1) >> 1;
      leastHalf = max(1, min(leastHalf, half));
      if (resultOf(law) === Result.Win) wins += counts[order[start - 1]];
      else losses[half] += counts[order[start - 1]];
    }
    let luck = 0.0;
    for (let half = leastHalf; half <= MOST_HALF; half++) luck += (losses[half] + f64(half === leastHalf)) / f64(half);
    for (let i = start; i < end; i++) adjusted[order[i]] = wins > 0.0 ? luck / wins : 1.0;
  }
  for (let i = 0, least = 1.0; i < classes; i++) {
    least = min(least, adjusted[order[i]]);
    const isWin = resultOf(laws.from(LAW_WIDTH * order[i])) === Result.Win;
    adjusted[order[i]] = !isWin ? 1.0 : least > alpha && least <= alpha * (1.0 + TIE) ? alpha : least;
  }
}
