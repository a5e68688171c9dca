import { text } from "../../core/wasm/generated/text.js";
import { ByteList, recycle } from "../buffers.js";
import type { Keep } from "../store.js";
import { BATCH_ROWS } from "../table/scanner.js";
import { gatherPieces, listPieces, loadPieces, type Piece, packSites, type SiteColumns } from "./pieces.js";
import { unitedVocabulary } from "./vocabulary.js";

/** Chromosomes are sorted together up to these many sites, which take 60 bytes each, and up to so many of them. */
const SITES_AT_ONCE = 2 ** 22;
const CHROMOSOMES_AT_ONCE = 2 ** 20;

function inGroups(pieces: Piece[]): { names: string[]; sites: number }[] {
  const rowsOf = new Map<string, number>();
  for (const { chromosome, rows } of pieces) rowsOf.set(chromosome, (rowsOf.get(chromosome) ?? 0) + rows);
  const groups: ReturnType<typeof inGroups> = [];
  for (const [name, rows] of rowsOf) {
    const last = groups.at(-1);
    if (!last || last.sites + rows > SITES_AT_ONCE || last.names.length === CHROMOSOMES_AT_ONCE)
      groups.push({ names: [], sites: 0 });
    groups[groups.length - 1].names.push(name);
    groups[groups.length - 1].sites += rows;
  }
  return groups;
}

/** The same sites in sorted pieces, with the chromosomes in order of appearance. */
export async function sortPieces(pieces: Piece[], keep: Keep): Promise<Piece[]> {
  const vocabulary = unitedVocabulary(new Set(pieces.map(({ block }) => block.vocabulary)));
  const sorted: Piece[] = [];
  for (const { names, sites } of inGroups(pieces)) {
    const workspace = text.open();
    const { call } = workspace;
    const rankOf = new Map(names.map((name, rank) => [name, rank]));
    workspace.keep.reserveSites(sites + BATCH_ROWS);
    for (let from = 0, to = 1, count = 0; from < pieces.length; from = to++) {
      while (pieces[to]?.length === 0) to++;
      const ranks = Int32Array.from(pieces.slice(from, to), ({ chromosome }) => rankOf.get(chromosome) ?? -1);
      if (ranks.every((rank) => rank < 0)) continue;
      const gathered = await gatherPieces([pieces[from]]);
      loadPieces(workspace, gathered, vocabulary);
      recycle(gathered.bytes);
      count = call.keepRanked(count, ranks);
    }
    const [order, codes] = [sites, BATCH_ROWS].map((length) => workspace.reserve(Uint32Array, length));
    const batch = workspace.reserve(Float64Array, 4 * BATCH_ROWS);
    const columns = [0, 1, 2, 3].map((j) => batch.from(j * BATCH_ROWS)) as SiteColumns;
    call.orderSites(order);
    for (let start = 0; start < sites; start += BATCH_ROWS) {
      const rows = Math.min(BATCH_ROWS, sites - start);
      const first = call.gatherSites(order.from(start), rows, batch, BATCH_ROWS, codes);
      const labels = names.slice(first, first + codes.view()[rows - 1] + 1);
      const packed = new ByteList();
      const own = packSites(workspace, columns, { codes, labels }, rows, packed);
      listPieces([own], { bytes: keep(packed.bytes), vocabulary }, sorted);
      recycle(packed.bytes);
    }
  }
  return sorted;
}
