// A file is parsed once, to pieces: sites of one chromosome and one batch, packed in about 6 bytes each.
import type { Kernels } from "../../core/wasm/generated/text.js";
import { output, type Region, type Workspace } from "../../core/wasm/workspace.js";
import { ByteList, takeBytes } from "../buffers.js";
import type { Kept } from "../store.js";
import { tagsIn, type Vocabulary } from "./vocabulary.js";

/** What a batch was packed to, in a form that is quick to send. `packPieces` of assembly/sites/pieces.ts lays it out. */
export interface PackedSites {
  chromosomes: string[];
  pieces: Float64Array;
}

/** The bytes that neighbouring pieces share, and the texts behind their tags. */
export interface PieceBlock {
  bytes: Kept;
  vocabulary: Vocabulary;
}

export interface Piece {
  chromosome: string;
  rows: number;
  /** The first and the last position. They are NaN if its batch was not in order. */
  first: number;
  last: number;
  block: PieceBlock;
  /** Within the block. Of a batch that was not in order, the first piece has the bytes of all. */
  offset: number;
  length: number;
}

/** Positions, methylated and unmethylated reads, and tags. */
export type SiteColumns = [Region<Float64Array>, Region<Float64Array>, Region<Float64Array>, Region<Float64Array>];

/** Adds the sites' bytes to `packed`. `codes` numbers their chromosomes in order of appearance. */
export function packSites(
  workspace: Workspace<Kernels>,
  columns: SiteColumns,
  { codes, labels }: { codes: Region<Uint32Array>; labels: string[] },
  rows: number,
  packed: ByteList,
): PackedSites {
  const pieces = new Float64Array(4 * labels.length);
  workspace.scoped(() => {
    const room = workspace.reserve(Uint8Array, 32 * rows + 64 * (labels.length + 1));
    packed.append(room.view(workspace.call.packPieces(...columns, codes, labels.length, rows, output(pieces), room)));
  });
  return { chromosomes: labels, pieces };
}

/** Adds to `list` the pieces of batches whose bytes lie in a block from `start` on. */
export function listPieces(batches: PackedSites[], block: PieceBlock, list: Piece[], start = 0): void {
  let offset = start;
  for (const { chromosomes, pieces } of batches) {
    for (let i = 0; i < chromosomes.length; i++) {
      const length = pieces[4 * i + 3];
      list.push({
        chromosome: chromosomes[i],
        rows: pieces[4 * i],
        first: pieces[4 * i + 1],
        last: pieces[4 * i + 2],
        block,
        offset,
        length,
      });
      offset += length;
    }
  }
}

/** Pieces end to end, as plain data. A run is some that were neighbours, with a code for each one's chromosome. */
export interface GatheredPieces {
  bytes: Uint8Array;
  rows: number;
  runs: { vocabulary: Vocabulary; length: number; codes: number[] }[];
}

export async function gatherPieces(pieces: Piece[], codeOf = (_index: number): number => 0): Promise<GatheredPieces> {
  const bytes = new ByteList(takeBytes(pieces.reduce((sum, { length }) => sum + length, 0)));
  const runs: GatheredPieces["runs"] = [];
  for (let next = 0; next < pieces.length; ) {
    const { block, offset } = pieces[next];
    const run = { vocabulary: block.vocabulary, length: 0, codes: [] as number[] };
    for (; pieces[next]?.block === block && pieces[next].offset === offset + run.length; next++) {
      run.length += pieces[next].length;
      run.codes.push(codeOf(next));
    }
    await block.bytes.read(bytes.extend(run.length), offset);
    runs.push(run);
  }
  return { bytes: bytes.bytes, rows: pieces.reduce((sum, { rows }) => sum + rows, 0), runs };
}

/** Adds pieces to the workspace's sites, with the tags of `whole`. Returns how many sites it then has. */
export function loadPieces({ call }: Workspace<Kernels>, { bytes, runs }: GatheredPieces, whole: Vocabulary): number {
  let [at, sites] = [0, call.loadPieces(null, null, 0, null, null)];
  for (const { vocabulary, length, codes } of runs) {
    const hasTags = vocabulary.contexts.length + vocabulary.modifications.length > 2;
    const [contexts, modifications] = hasTags ? tagsIn(whole, vocabulary) : [null, null];
    sites = call.loadPieces(
      bytes.subarray(at, at + length),
      Float64Array.from(codes),
      codes.length,
      contexts,
      modifications,
    );
    at += length;
  }
  return sites;
}
