// Cuts the genome into ranges that can be joined apart, each with the pieces of every file that reach into it.
import { rankChromosomes } from "./chromosomes.js";
import { type GatheredPieces, gatherPieces } from "./pieces.js";
import type { SiteFile } from "./site-file.js";

/** A key is a position plus this times its chromosome's code, as in assembly/sites/site.ts. */
export const CHROMOSOME_UNIT = 2 ** 32;
/** So many codes keep a key exact. */
const MOST_CHROMOSOMES = 2 ** 20;
/** A range has about this many sites of each file, and fewer of many. The piece at its border is gathered again. */
const sitesAFile = (files: number): number => Math.min(2 ** 16, Math.max(2 ** 14, 2 ** 20 / files));

/** The keys from `from` to `to`, with each file's pieces. */
export interface JoinRange {
  /** By their codes, which count from `firstChromosome` among all. */
  chromosomes: string[];
  firstChromosome: number;
  from: number;
  to: number;
  pieces: GatheredPieces;
  progress: number;
}

/** The ranges of a join. Its chromosomes come in the order in which the files first name them. */
export async function* joinRanges(files: SiteFile[]): AsyncGenerator<JoinRange> {
  const { ranks, chromosomes: inOrder } = rankChromosomes(files);
  const enough = sitesAFile(files.length);
  const lists = files.map(({ pieces }) => {
    const { chromosomes } = pieces;
    const order = chromosomes.map((_, piece) => piece).sort((x, y) => ranks[chromosomes[x]] - ranks[chromosomes[y]]);
    return { ...pieces, order, next: 0 };
  });
  const total = files.reduce((sum, { sites }) => sum + sites, 0);
  for (let firstChromosome = 0, from = 0, passed = 0; passed < total; ) {
    const codeOf = (chromosome: number): number => ranks[chromosome] - firstChromosome;
    const borders = lists.map(({ chromosomes, rows, lasts, order, next }) => {
      for (let sites = 0, end = next; end < order.length; end++) {
        sites += rows[order[end]];
        if (sites >= enough) return codeOf(chromosomes[order[end]]) * CHROMOSOME_UNIT + lasts[order[end]];
      }
      return Infinity;
    });
    const to = Math.min(MOST_CHROMOSOMES * CHROMOSOME_UNIT, ...borders);
    const chosen = lists.map((list) => {
      const { chromosomes, rows, firsts, lasts, order, next } = list;
      let end = next;
      for (; end < order.length; end++) {
        const lastWanted = to - codeOf(chromosomes[order[end]]) * CHROMOSOME_UNIT;
        if (firsts[order[end]] > lastWanted) break;
        if (lasts[order[end]] <= lastWanted) passed += rows[order[list.next++]];
      }
      return order.slice(next, end);
    });
    const pieces = await gatherPieces(
      files.map((file) => file.pieces),
      chosen,
      codeOf,
    );
    const last = Math.floor(to / CHROMOSOME_UNIT);
    const chromosomes = inOrder.slice(firstChromosome, firstChromosome + last + 1).map((own) => files[0].names[own]);
    yield { chromosomes, firstChromosome, from, to, pieces, progress: passed / total };
    firstChromosome += last;
    from = to + 1 - last * CHROMOSOME_UNIT;
  }
}
