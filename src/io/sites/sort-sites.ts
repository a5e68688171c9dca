import { text } from "../../core/wasm/generated/text.js";
import { ByteList, recycle } from "../buffers.js";
import type { Keep } from "../store.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { ChromosomeNames } from "./chromosomes.js";
import { gatherPieces, loadPiece, Pieces, packSites, type SiteColumns } from "./pieces.js";

/** Chromosomes are sorted together up to these many sites, which take 60 bytes each, and up to so many of them. */
const SITES_AT_ONCE = 2 ** 22;
const CHROMOSOMES_AT_ONCE = 2 ** 20;

function inGroups({ chromosomes, rows }: Pieces): { members: number[]; sites: number }[] {
  const rowsOf = new Map<number, number>();
  for (const [piece, chromosome] of chromosomes.entries())
    rowsOf.set(chromosome, (rowsOf.get(chromosome) ?? 0) + rows[piece]);
  const groups: ReturnType<typeof inGroups> = [];
  for (const [chromosome, sites] of rowsOf) {
    const last = groups.at(-1);
    if (!last || last.sites + sites > SITES_AT_ONCE || last.members.length === CHROMOSOMES_AT_ONCE)
      groups.push({ members: [], sites: 0 });
    groups[groups.length - 1].members.push(chromosome);
    groups[groups.length - 1].sites += sites;
  }
  return groups;
}

/** The same sites in sorted pieces, with the chromosomes in order of appearance. */
export async function sortPieces(pieces: Pieces, names: ChromosomeNames, keep: Keep): Promise<Pieces> {
  const [vocabulary, sorted] = [pieces.vocabulary(), new Pieces()];
  for (const { members, sites } of inGroups(pieces)) {
    const workspace = text.open();
    const { call } = workspace;
    const rankOf = new Map(members.map((chromosome, rank) => [chromosome, rank]));
    workspace.keep.reserveSites(sites + BATCH_ROWS);
    for (let from = 0, to = 1, count = 0; from < pieces.rows.length; from = to++) {
      while (pieces.lengths[to] === 0) to++;
      const ranks = Int32Array.from(pieces.chromosomes.slice(from, to), (chromosome) => rankOf.get(chromosome) ?? -1);
      if (ranks.every((rank) => rank < 0)) continue;
      loadPiece(workspace, await gatherPieces([pieces], [[from]]), vocabulary);
      count = call.keepRanked(count, ranks);
    }
    const [order, codes] = [sites, BATCH_ROWS].map((length) => workspace.reserve(Uint32Array, length));
    const batch = workspace.reserve(Float64Array, 4 * BATCH_ROWS);
    const columns = [0, 1, 2, 3].map((j) => batch.from(j * BATCH_ROWS)) as SiteColumns;
    call.orderSites(order);
    for (let start = 0; start < sites; start += BATCH_ROWS) {
      const rows = Math.min(BATCH_ROWS, sites - start);
      const first = call.gatherSites(order.from(start), rows, batch, BATCH_ROWS, codes);
      const labels = members.slice(first, first + codes.view()[rows - 1] + 1).map((own) => names.names[own]);
      const packed = new ByteList();
      const own = packSites(workspace, columns, { codes, labels }, rows, packed);
      sorted.add([own], names, { bytes: keep(packed.bytes), vocabulary });
      recycle(packed.bytes);
    }
  }
  return sorted;
}
