// Samples checked against each other and against their labels. The checks warn, and change no result.

import type { Design } from "../../core/design/design.js";
import type { Notes } from "../notes.js";
import { aligned, rounded } from "../wording.js";
import { mean, principalComponents } from "./components.js";
import { nameWarnings } from "./names.js";
import type { SamplePairs } from "./pairs.js";

export interface CheckedSample {
  name: string;
  group: string;
  /** The share of the rows in which it has reads. */
  covered: number;
  /** For sites: its mean level, from its differences to the others on the sites that they share. */
  level?: number;
  /** Its median distance to the others of its group: the root mean square of their differences in level or log₂ count. */
  distance: number;
  /** Its place on the first two principal components. Absent if it shares too little with the others. */
  components?: number[];
  isOutlier: boolean;
  copyOf?: string;
}

/** The field `sampleChecks` of a summary. */
export interface SampleChecks {
  /** Those that were looked at: all, or evenly spaced runs of them. */
  rows: number;
  samples: CheckedSample[];
  /** Each component's share of the variance. */
  explained: number[];
}

interface Samples extends SamplePairs {
  design: Design;
  /** The file or column of each. */
  sources: string[];
  hasLevels: boolean;
  /** Why a sample may have reads in so few rows. */
  causeOfLoss(sample: number): string;
}

/** Fewer rows may agree, or differ, by chance. */
const LEAST_ROWS = 20;
const COPY_SHARE = 0.99;
/** Of the rows that the typical sample covers. */
const LITTLE = 0.2;
/** An outlier is this many times as far from its group as the typical sample. */
const FAR = 2;
/** Or its level is this many robust standard deviations from the others', and so far from its group's. */
const FAR_LEVEL = { deviations: 5, gap: 0.02 };
const MAD_TO_SD = 1.4826;

/** The two middle values, which are the same of an odd number. */
function middle(values: number[]): [number, number] {
  const sorted = values.filter((value) => !Number.isNaN(value)).sort((a, b) => a - b);
  return [sorted[(sorted.length - 1) >> 1], sorted[sorted.length >> 1]];
}

const median = (values: number[]): number => mean(middle(values));

const percent = (share: number): string => `${rounded(Math.round(1000 * share) / 10)}%`;

const levelsOf = (samples: CheckedSample[]): number[] => samples.map(({ level = Number.NaN }) => level);

/** A whole group may differ from the other in earnest, so the level must be apart from its own group's too. */
function hasFarLevel(samples: CheckedSample[], own: CheckedSample, rows: number): boolean {
  const others = samples.filter((other) => other !== own);
  const [level, centre] = [levelsOf([own])[0], median(levelsOf(others))];
  const spread = MAD_TO_SD * median(levelsOf(others).map((other) => Math.abs(other - centre)));
  // A few samples may agree more closely than the noise of their rows would suggest.
  const deviation = Math.max(spread, own.distance / Math.sqrt(rows * own.covered));
  const ofGroup = median(levelsOf(others.filter(({ group }) => group === own.group)));
  return (
    Math.abs(level - centre) > FAR_LEVEL.deviations * deviation &&
    Math.abs(level - ofGroup) > Math.max(FAR_LEVEL.gap, (FAR_LEVEL.deviations / 2) * deviation)
  );
}

export function checkSamples(given: Samples): Partial<Notes> {
  const { design, sources, pairs, rows } = given;
  const all = [...design.samples.keys()];
  const covered = all.map((i) => pairs[i][i].read / rows);
  const joinsLittle = all.map((i) => covered[i] < LITTLE * median(covered.toSpliced(i, 1)));
  const joined = all.filter((i) => !joinsLittle[i] && pairs[i][i].shared > 0);
  const squared = (i: number, j: number): number =>
    pairs[i][j].shared < LEAST_ROWS ? Number.NaN : pairs[i][j].squaredDistance;
  const typical = median(joined.flatMap((i) => joined.filter((j) => j < i).map((j) => squared(i, j)))) || 0;
  const components = principalComponents(
    joined.map((i) => joined.map((j) => (i === j ? 0 : squared(i, j) >= 0 ? squared(i, j) : typical))),
  );
  const overall = mean(joined.map((i) => pairs[i][i].mean));
  const offsetOf = (i: number): number =>
    mean(joined.filter((j) => pairs[i][j].shared > 0).map((j) => pairs[i][j].mean - pairs[j][i].mean));
  const original = all.map((i) =>
    all.find((j) => j < i && pairs[i][j].read >= LEAST_ROWS && pairs[i][j].equal >= COPY_SHARE * pairs[i][j].read),
  );

  const samples = design.samples.map(({ name, group }, i): CheckedSample => {
    const mates = joined.filter((j) => j !== i && design.samples[j].group === group);
    return {
      name,
      group,
      covered: covered[i],
      level: given.hasLevels ? overall + offsetOf(i) : undefined,
      // The lower of two, so that in a group of three an outlier does not make the others look far.
      distance: Math.sqrt(middle(mates.map((j) => squared(i, j)))[0]),
      components: joined.includes(i) ? components.map(({ scores }) => scores[joined.indexOf(i)]) : undefined,
      isOutlier: false,
      copyOf: design.samples[original[i] ?? -1]?.name,
    };
  });

  const warnings = nameWarnings(design, sources);
  const named = (i: number): string =>
    sources[i] === samples[i].name ? sources[i] : `${samples[i].name} (${sources[i]})`;
  const comparable = joined.map((i) => samples[i]);
  for (const [i, sample] of samples.entries()) {
    const warn = (code: string, text: string): number => warnings.push({ code, message: `Sample ${named(i)} ${text}` });
    const first = original[i];
    if (first !== undefined) {
      const harm =
        samples[first].group === sample.group
          ? "A copy is no replicate, and gives false discoveries"
          : "A sample in both groups hides their differences";
      warn("copied-sample", `has the same counts as ${named(first)}. ${harm}.`);
    }
    if (joinsLittle[i]) {
      warn(
        "unjoined-sample",
        `has reads in ${percent(covered[i])} of the rows, and the typical sample in ${percent(median(covered))}. ${given.causeOfLoss(i)}`,
      );
      continue;
    }
    // Of two samples that are far apart, neither can be called the odd one.
    if (comparable.filter(({ group }) => group === sample.group).length < 3 || rows < LEAST_ROWS) continue;
    const usual = median(comparable.filter((other) => other !== sample).map(({ distance }) => distance));
    const isFar = usual > 0 && sample.distance > FAR * usual;
    sample.isOutlier = isFar || hasFarLevel(comparable, sample, rows);
    if (!sample.isOutlier) continue;
    const mates = levelsOf(comparable.filter(({ group }) => group === sample.group));
    const how = isFar
      ? `it is ${rounded(sample.distance / usual)} times as far from the rest of its group as the typical sample`
      : `its level on shared sites is ${rounded(sample.level ?? 0)}, and its group's ${rounded(median(mates))}`;
    warn("outlying-sample", `stands out: ${how}. Check its label and its quality.`);
  }
  const sampleChecks: SampleChecks = { rows, samples, explained: components.map(({ explained }) => explained) };
  return { fields: { sampleChecks }, warnings };
}

export function checkLines({ samples, explained }: SampleChecks): string[] {
  const shown = (value = Number.NaN): string => (Number.isNaN(value) ? "NA" : value.toFixed(3));
  const hasLevels = samples[0].level !== undefined;
  const header = ["sample", "group", "covers", ...(hasLevels ? ["shared level"] : []), "distance"];
  return aligned([
    [...header, ...explained.map((share, i) => `PC${i + 1} (${percent(share)})`), ""],
    ...samples.map(
      ({ name, group, covered, level, distance, components = [undefined, undefined], isOutlier, copyOf }) => [
        name,
        group,
        percent(covered),
        ...[...(hasLevels ? [level] : []), distance, ...components].map((value) => shown(value)),
        copyOf === undefined ? (isOutlier ? "outlier" : "") : `copy of ${copyOf}`,
      ],
    ),
  ]);
}
