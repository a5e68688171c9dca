// An effect size is a column of the result, and says here which way it points. Nothing else may assume a direction.

/** What the sign of an effect says of a row. */
export interface Signs {
  /** Of a rise and of a fall, such as "more methylated" and "less methylated". */
  words: [up: string, down: string];
  /** The one-sided alternative that looks for a rise. */
  upAlternative: "less" | "greater";
}

export interface Effect {
  /** The result's column. */
  name: string;
  label: string;
  /** The group that it describes, as a place in the job's `groupNames`. */
  of?: 0 | 1;
  /** The group that it takes as the baseline. */
  against?: 0 | 1;
  /** No change is 1, not 0, and the other baseline gives the inverse, not the negative. */
  isRatio?: boolean;
  /** For a confidence limit: the opposite limit, which it becomes from the other baseline. */
  oppositeLimit?: string;
  /** Present on the one effect of a job that gives a discovery its direction. */
  signs?: Signs;
}

/** What effects need of a job. */
export interface Compared {
  effects: Effect[];
  groupNames?: [string, string];
}

/** The second group against the first. */
export const foldChange = (upAlternative: Signs["upAlternative"]): Effect => ({
  name: "log2_fold_change",
  label: "log₂ fold change",
  of: 1,
  against: 0,
  signs: { words: ["up", "down"], upAlternative },
});

/** For a test whose alternatives speak of the first group. */
export const LOG2_FOLD_CHANGE = foldChange("less");

export const INBREEDING: Effect = {
  name: "inbreeding",
  label: "Inbreeding coefficient",
  signs: { words: ["with too few heterozygotes", "with too many heterozygotes"], upAlternative: "less" },
};

/** Each group's level, and the second less the first. */
export const LEVEL_EFFECTS: Effect[] = [
  { name: "level_1", label: "Level", of: 0 },
  { name: "level_2", label: "Level", of: 1 },
  {
    name: "difference",
    label: "Methylation difference",
    of: 1,
    against: 0,
    signs: { words: ["more methylated", "less methylated"], upAlternative: "less" },
  },
];

/** How well the true labels separate the samples. */
export const SCORE: Effect = { name: "score", label: "Score" };

/** ad/bc is the first group against the second, as in R's `fisher.test`. */
const ODDS = { of: 0, against: 1, isRatio: true } as const;

export const ODDS_RATIO: Effect = {
  ...ODDS,
  name: "odds_ratio",
  label: "Odds ratio",
  signs: { words: ["higher", "lower"], upAlternative: "greater" },
};

export const ODDS_RATIO_INTERVAL: Effect[] = [
  { ...ODDS, name: "conditional_odds_ratio", label: "Conditional odds ratio" },
  { ...ODDS, name: "odds_ratio_lower", label: "Odds ratio's lower limit", oppositeLimit: "odds_ratio_upper" },
  { ...ODDS, name: "odds_ratio_upper", label: "Odds ratio's upper limit", oppositeLimit: "odds_ratio_lower" },
];

/** The place of the effect that gives a discovery its direction, or −1. */
export const leadingIndex = (effects: Effect[]): number => effects.findIndex(({ signs }) => signs);

/** An effect's groups by name. */
export interface EffectGroups {
  of?: string;
  against?: string;
}

export function groupsOfEffect(
  { of, against }: Effect,
  names: [string, string] = ["the first group", "the second group"],
): EffectGroups {
  return { of: of === undefined ? of : names[of], against: against === undefined ? against : names[against] };
}

/** For the summary: each column that belongs to a group, with that group and its baseline. */
export const directionsOf = ({ effects, groupNames }: Compared): (EffectGroups & { column: string })[] =>
  effects
    .filter(({ of }) => of !== undefined)
    .map((effect) => ({ column: effect.name, ...groupsOfEffect(effect, groupNames) }));

/** Such as "Direction: difference is ko against wt". */
export function directionLines(directions: ReturnType<typeof directionsOf> = []): string[] {
  const columns = new Map<string, string[]>();
  for (const { column, of, against } of directions) {
    const contrast = `${of} against ${against}`;
    if (against !== undefined) columns.set(contrast, [...(columns.get(contrast) ?? []), column]);
  }
  return Array.from(
    columns,
    ([contrast, names]) => `Direction: ${names.join(", ")} ${names.length > 1 ? "are" : "is"} ${contrast}`,
  );
}
