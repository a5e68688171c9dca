// A shared machine's speed drifts by tens of percent within minutes, so the two sides of a ratio take turns.
import { median } from "../child/timing.js";
import { times } from "./report.js";
import { settings } from "./settings.js";

interface Timed {
  seconds: number;
}

export interface Turns<Top, Bottom> {
  tops: Top[];
  bottoms: Bottom[];
  /** The median over the rounds of top / bottom. */
  ratio: number;
  /** That, with its range. */
  ratioText: string;
}

export const medianOf = <Field extends string>(runs: Record<Field, number>[], field: Field): number =>
  median(runs.map((run) => run[field]));

/** Most ratios that have no target get one round. */
export async function inTurns<Top extends Timed, Bottom extends Timed>(
  top: () => Promise<Top>,
  bottom: () => Promise<Bottom>,
  repeats: boolean,
): Promise<Turns<Top, Bottom>> {
  const tops: Top[] = [];
  const bottoms: Bottom[] = [];
  while (tops.length < (repeats ? settings.rounds : 1)) {
    tops.push(await top());
    bottoms.push(await bottom());
  }
  const ratios = tops.map(({ seconds }, round) => seconds / bottoms[round].seconds);
  const ratio = median(ratios);
  const range = ratios.length > 1 ? ` (${times(Math.min(...ratios))} to ${times(Math.max(...ratios))})` : "";
  return { tops, bottoms, ratio, ratioText: times(ratio) + range };
}
