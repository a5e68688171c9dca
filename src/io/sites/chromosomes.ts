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

interface Listed {
  chromosomes: number[];
  names: string[];
}

/** The chromosomes of some files in order of appearance, and the place of each among those, or −1. */
export function rankChromosomes(files: Listed[]): { chromosomes: number[]; ranks: Int32Array } {
  const [chromosomes, ranks] = [[] as number[], new Int32Array(files[0]?.names.length ?? 0).fill(-1)];
  for (const { chromosomes: own } of files)
    for (let i = 0; i < own.length; i++) if (ranks[own[i]] < 0) ranks[own[i]] = chromosomes.push(own[i]) - 1;
  return { chromosomes, ranks };
}

export const chromosomesOf = (files: Listed[]): string[] =>
  (files.length === 1 ? files[0] : rankChromosomes(files)).chromosomes.map((own) => files[0].names[own]);

/** What `chr1`, `Chr1` and `1` have in common. */
export const bareName = (chromosome: string): string => chromosome.replace(/^chr(?=.)/i, "");

/** Whether two of the names differ only in that prefix, and so must not be taken for one. */
export const hasBothSpellings = (chromosomes: string[]): boolean =>
  new Set(chromosomes.map(bareName)).size < chromosomes.length;

const EXAMPLES = 5;

export const examples = (names: string[]): string =>
  names.slice(0, EXAMPLES).map(show).join(", ") +
  (names.length > EXAMPLES ? ` and ${names.length - EXAMPLES} more` : "");
