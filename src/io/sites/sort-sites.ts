import { text } from "../../core/wasm/generated/text.js";
import { ByteList } from "../buffers.js";
import type { Keep } from "../store.js";
import { BATCH_ROWS } from "../table/scanner.js";
import { chromosomeCodes, type KeptPiece, loadPiece, packPiece, pieceReader, SITE_WORDS } from "./pieces.js";
import { unitedVocabulary } from "./vocabulary.js";

/** Chromosomes are sorted together while they have up to this many sites, which take 40 bytes each. */
const SITES_AT_ONCE = 2 ** 22;

type Chromosomes = [name: string, rows: number][];

function inGroups(chromosomes: Chromosomes): Chromosomes[] {
  const groups: Chromosomes[] = [];
  let sites = Number.POSITIVE_INFINITY;
  for (const chromosome of chromosomes) {
    if (sites + chromosome[1] > SITES_AT_ONCE) sites = 0;
    if (sites === 0) groups.push([]);
    groups[groups.length - 1].push(chromosome);
    sites += chromosome[1];
  }
  return groups;
}

async function sortGroup(pieces: KeptPiece[], group: Chromosomes, keep: Keep): Promise<KeptPiece[]> {
  const workspace = text.open();
  const { call } = workspace;
  const vocabulary = unitedVocabulary(new Set(pieces.map((piece) => piece.vocabulary)));
  const rankOf = new Map(group.map(([name], rank) => [name, rank]));
  const total = group.reduce((sum, [, rows]) => sum + rows, 0);
  const batch = workspace.reserve(Uint32Array, SITE_WORDS * BATCH_ROWS);
  const [sites, order] = [SITE_WORDS, 1].map((words) => workspace.reserve(Uint32Array, words * total));
  const keys = workspace.reserve(BigUint64Array, total);
  const read = pieceReader();
  let count = 0;
  for (const piece of pieces) {
    const ranks = Int32Array.from(piece.chromosomes, ([name]) => rankOf.get(name) ?? -1);
    if (ranks.every((rank) => rank < 0)) continue;
    const bytes = await read(piece);
    loadPiece(workspace, piece, bytes, vocabulary, batch);
    count = call.collectSites(batch, chromosomeCodes(piece, bytes), piece.rows, ranks, sites, keys, count);
  }
  call.orderSites(keys, total, order);

  const packed = new ByteList();
  const sorted: KeptPiece[] = [];
  let start = 0;
  for (const [name, all] of group) {
    for (const end = start + all; start < end; start += sorted[sorted.length - 1].rows) {
      const rows = Math.min(BATCH_ROWS, end - start);
      call.gatherSites(sites, order.from(start), rows, batch);
      packed.length = 0;
      const piece = packPiece(workspace, batch, { chromosomes: [[name, rows]], rows, vocabulary }, packed);
      sorted.push({ ...piece, block: keep(packed.bytes) });
    }
  }
  return sorted;
}

/** The same sites in sorted pieces. `chromosomes` has the rows of each. */
export async function sortPieces(pieces: KeptPiece[], chromosomes: Chromosomes, keep: Keep): Promise<KeptPiece[]> {
  const sorted: KeptPiece[][] = [];
  for (const group of inGroups(chromosomes)) sorted.push(await sortGroup(pieces, group, keep));
  return sorted.flat();
}
