import { mark, release } from "../memory/arena";
import { Span, span } from "../memory/span";
import { Experiment, sumOf } from "./experiment";
import { maximize } from "./maximize";
import { mapWithinGroups } from "./quantile-map";
import { geneScores, LEAST_LOG_DISPERSION, MOST_LOG_DISPERSION } from "./score";

/** Genes with a total up to this say almost nothing about dispersion. */
const LOW_TOTAL: f64 = 5.0;
const START: f64 = -2.0;
const MAX_ROUNDS: i32 = 20;

// The quantile map needs a dispersion and the estimate needs the map, so the two alternate. A sample of the genes does
// the early rounds. The map barely feels the dispersion: a round that moves it by 10% ends within about 0.2% of the
// limit, so all the genes are usually mapped only once.
const PILOT_GENES: i32 = 1500;
const PILOT_TOLERANCE: f64 = 0.01;
const TOLERANCE: f64 = 0.1;

/** The dispersion that fits all genes best, or NaN if none has counts enough. Leaves the mapped counts in `pseudoCounts`. */
export function fitCommonDispersion(experiment: Experiment, pseudoCounts: Span<f64>): f64 {
  const pilot = experiment.withCounts(pseudoCounts, min(experiment.genes, PILOT_GENES));
  const rough = alternate(experiment, pilot, START, PILOT_TOLERANCE);
  const pseudo = experiment.withCounts(pseudoCounts, experiment.genes);
  return Math.exp(alternate(experiment, pseudo, isNaN(rough) ? START : rough, TOLERANCE));
}

function alternate(experiment: Experiment, pseudo: Experiment, start: f64, tolerance: f64): f64 {
  let estimate = start;
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const previous = estimate;
    mapWithinGroups(experiment, Math.exp(previous), pseudo);
    estimate = fitLogDispersion(experiment, pseudo, previous);
    if (isNaN(estimate) || abs(estimate - previous) < tolerance) break;
  }
  return estimate;
}

function fitLogDispersion(experiment: Experiment, pseudo: Experiment, start: f64): f64 {
  const position = mark();
  const samples = pseudo.samples;
  const informative = pseudo.withCounts(span<f64>(pseudo.genes * samples), 0);
  for (let gene = 0; gene < pseudo.genes; gene++) {
    if (sumOf(experiment.row(gene), samples) <= LOW_TOTAL) continue;
    informative.row(informative.genes++).copy(pseudo.row(gene), samples);
  }
  const estimate =
    informative.genes > 0
      ? maximize<Experiment>(totalScore, informative, start, LEAST_LOG_DISPERSION, MOST_LOG_DISPERSION)
      : NaN;
  release(position);
  return estimate;
}

function totalScore(pseudo: Experiment, logDispersion: f64): f64 {
  const position = mark();
  const scores = span<f64>(pseudo.genes);
  geneScores(pseudo, logDispersion, scores);
  const total = sumOf(scores, pseudo.genes);
  release(position);
  return total;
}
