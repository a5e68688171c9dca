// A draft genome has many thousands of contigs, so the files of a join know their chromosomes by number.
import { show } from "../../core/check/options.js";

export class ChromosomeNames {
  readonly names: string[] = [];
  private readonly numbers = new Map<string, number>();

  /** Files mostly name their chromosomes in one order, and comparing with a `guess` is quicker than hashing. */
  numberOf(name: string, guess: number): number {
    if (this.names[guess] === name) return guess;
    return this.numbers.get(name) ?? this.numbers.set(name, this.names.push(name) - 1).size - 1;
  }
}

/** For each chromosome that the files have, in order of appearance, its place in that order. */
export function rankChromosomes(files: { chromosomes: number[] }[]): { chromosomes: number[]; ranks: number[] } {
  const [chromosomes, ranks]: number[][] = [[], []];
  for (const file of files) {
    for (const own of file.chromosomes) {
      // An array with a far gap would turn into a dictionary.
      while (ranks.length <= own) ranks.push(-1);
      if (ranks[own] < 0) ranks[own] = chromosomes.push(own) - 1;
    }
  }
  return { chromosomes, ranks };
}

export const chromosomesOf = (files: { chromosomes: number[]; names: string[] }[]): string[] =>
  rankChromosomes(files).chromosomes.map((own) => files[0].names[own]);

/** What `chr1`, `Chr1` and `1` have in common. */
export const bareName = (chromosome: string): string => chromosome.replace(/^chr(?=.)/i, "");

/** Whether two of the names differ only in that prefix, and so must not be taken for one. */
export const hasBothSpellings = (chromosomes: string[]): boolean =>
  new Set(chromosomes.map(bareName)).size < chromosomes.length;

const EXAMPLES = 5;

export const examples = (names: string[]): string =>
  names.slice(0, EXAMPLES).map(show).join(", ") +
  (names.length > EXAMPLES ? ` and ${names.length - EXAMPLES} more` : "");
