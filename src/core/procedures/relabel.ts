import { rank } from "../classes/ranking.js";
import type { TestedClasses } from "../classes/tested-classes.js";
import { core } from "../wasm/generated/core.js";
import { output } from "../wasm/workspace.js";
import { type ClassResults, type ContestSummary, stepsOf } from "./class-results.js";
import type { ProcedureSettings } from "./settings.js";

/** A score whose nominal p is below 0.001, in the unit of heights. */
const CLEAR_HEIGHT = 11 * 256;

/** assembly/laws/relabelling.ts lays out the laws. */
function summarizeContests({ laws, counts }: TestedClasses, alpha: number): ContestSummary {
  const totals = [0, 0, 0];
  const winners = new Map<number, { samples: number; wins: number; clearWins: number }>();
  let labellings = 0;
  for (let i = 0; i < counts.length; i++) {
    const samples = laws[4 * i + 2];
    labellings = Math.max(labellings, laws[4 * i + 1] >> 2);
    totals[laws[4 * i + 1] & 3] += counts[i];
    if (samples === 0) continue;
    const winner = winners.get(samples) ?? { samples, wins: 0, clearWins: 0 };
    winner.wins += counts[i];
    if (laws[4 * i] >= CLEAR_HEIGHT) winner.clearWins += counts[i];
    winners.set(samples, winner);
  }
  return {
    labellings,
    fewestDiscoveries: Math.ceil(1 / (alpha * Math.max(1, Math.ceil(labellings / 2))) - 1e-9),
    wins: totals[1],
    losses: totals[2],
    byLabelling: [...winners.values()]
      .sort((first, second) => second.wins - first.wins || first.samples - second.samples)
      .map(({ samples, ...won }) => ({
        second: [...Array(53).keys()].filter((i) => Math.floor(samples / 2 ** i) % 2),
        ...won,
      })),
  };
}

/** Rejects the rows on which the true labels win, down to the height at which their losses say that α are luck. */
export function relabel(tested: TestedClasses, { alpha }: ProcedureSettings): ClassResults {
  const { laws, counts, p, layout } = tested;
  const adjusted = new Float64Array(counts.length);
  core.run(({ call }) => call.adjustContests(laws, counts, counts.length, alpha, output(adjusted)));
  const ranking = rank(adjusted, counts);
  return {
    ...stepsOf(ranking, ranking.values, alpha),
    pi0: 1,
    threshold: p.reduce((most, own, i) => (adjusted[i] <= alpha ? Math.max(most, own) : most), 0),
    adjustedValues: () => adjusted,
    layout,
    warnings: [],
    relabelling: summarizeContests(tested, alpha),
  };
}
