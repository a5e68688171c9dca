// Cuts the genome into ranges that can be joined apart, each with the pieces of every file that reach into it.
import { type GatheredPieces, gatherPieces, type Piece } from "./pieces.js";
import type { SiteFile } from "./site-file.js";

/** A key is a position plus this times its chromosome's code, as in assembly/sites/site.ts. */
export const CHROMOSOME_UNIT = 2 ** 32;
/** So many codes keep a key exact. */
const MOST_CHROMOSOMES = 2 ** 20;
/** A range has about this many sites of each file, and fewer of many. The piece at its border is unpacked again. */
const sitesAFile = (files: number): number => Math.min(2 ** 16, Math.max(2 ** 14, 2 ** 20 / files));

/** The keys from `from` to `to`, with each file's pieces. */
export interface JoinRange {
  /** By their codes, which count from `firstChromosome` among all. */
  chromosomes: string[];
  firstChromosome: number;
  from: number;
  to: number;
  files: GatheredPieces[];
  progress: number;
}

/** The ranges of a join, in the order of `chromosomes`. */
export async function* joinRanges(files: SiteFile[], chromosomes: string[]): AsyncGenerator<JoinRange> {
  const lists = files.map((file) => {
    const [pieces, ranks]: [Piece[], number[]] = [[], []];
    for (const [rank, name] of chromosomes.entries()) {
      for (const piece of file.chromosomes.get(name) ?? []) ranks[pieces.push(piece) - 1] = rank;
    }
    return { pieces, ranks, next: 0 };
  });
  const total = files.reduce((sum, { sites }) => sum + sites, 0);
  for (let firstChromosome = 0, from = 0, passed = 0; passed < total; ) {
    const keyOf = (rank: number, position: number): number => (rank - firstChromosome) * CHROMOSOME_UNIT + position;
    const borders = lists.map(({ pieces, ranks, next }) => {
      for (let sites = 0, end = next; end < pieces.length; end++) {
        sites += pieces[end].rows;
        if (sites >= sitesAFile(files.length)) return keyOf(ranks[end], pieces[end].last);
      }
      return Infinity;
    });
    const to = Math.min(MOST_CHROMOSOMES * CHROMOSOME_UNIT, ...borders);
    const gathered: GatheredPieces[] = [];
    for (const list of lists) {
      const { pieces, ranks, next } = list;
      let end = next;
      for (; end < pieces.length && keyOf(ranks[end], pieces[end].first) <= to; end++) {
        if (keyOf(ranks[end], pieces[end].last) <= to) passed += pieces[list.next++].rows;
      }
      gathered.push(await gatherPieces(pieces.slice(next, end), (i) => ranks[next + i] - firstChromosome));
    }
    const last = Math.floor(to / CHROMOSOME_UNIT);
    const own = chromosomes.slice(firstChromosome, firstChromosome + last + 1);
    yield { chromosomes: own, firstChromosome, from, to, files: gathered, progress: passed / total };
    firstChromosome += last;
    from = to + 1 - last * CHROMOSOME_UNIT;
  }
}
