import { CHANGES, type LeadingEffect } from "../../src/views/run/types.js";

/** An effect as it is shown: from either baseline, and in the groups' own names. */
export interface Contrast {
  /** What the stored effects are multiplied by. */
  sign: 1 | -1;
  label: string;
  baseline?: string;
  up: Direction;
  down: Direction;
}

export interface Direction {
  /** Of `CHANGES`, which goes by the stored effect. */
  change: number;
  /** Such as "less methylated". */
  word: string;
  /** Such as "less methylated in mutant". */
  phrase: string;
}

export function contrastOf({ label, words, groups }: LeadingEffect, isSwapped: boolean): Contrast {
  const [baseline, other] = (isSwapped ? groups?.toReversed() : groups) ?? [];
  const changes = isSwapped ? [CHANGES.down, CHANGES.up] : [CHANGES.up, CHANGES.down];
  const [up, down] = words.map((word, i) => ({
    change: changes[i],
    word,
    phrase: other ? `${word} in ${other}` : word,
  }));
  return { sign: isSwapped ? -1 : 1, label: other ? `${label}, ${other} vs ${baseline}` : label, baseline, up, down };
}
