// A file is parsed once, to pieces: sites of one chromosome and one batch, packed in about 6 bytes each.

import type { Kernels } from "../../core/wasm/generated/text.js";
import { output, type Region, type Workspace } from "../../core/wasm/workspace.js";
import { ByteList, recycle, takeBytes } from "../buffers.js";
import type { Kept } from "../store.js";
import type { HeldLabels } from "../table/batch.js";
import type { ChromosomeNames } from "./chromosomes.js";
import { tagsIn, unitedVocabulary, type Vocabulary } from "./vocabulary.js";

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

/** A file's pieces. They may be as many as its contigs, so each field is a column. */
export class Pieces {
  chromosomes: number[] = [];
  readonly rows: number[] = [];
  /** The first and the last position. They are NaN if the batch was not in order. */
  readonly firsts: number[] = [];
  readonly lasts: number[] = [];
  readonly blocks: PieceBlock[] = [];
  /** Within the block. Of a batch that was not in order, the first piece has the bytes of all. */
  readonly offsets: number[] = [];
  readonly lengths: number[] = [];

  /** Adds those of batches whose bytes lie in a block from `start` on. */
  add(batches: PackedSites[], names: ChromosomeNames, block: PieceBlock, start = 0): void {
    let offset = start;
    for (const { chromosomes, pieces } of batches) {
      for (let i = 0; i < chromosomes.length; offset += pieces[4 * i++ + 3]) {
        this.chromosomes.push(names.numberOf(chromosomes[i], (this.chromosomes.at(-1) ?? -1) + 1));
        this.rows.push(pieces[4 * i]);
        this.firsts.push(pieces[4 * i + 1]);
        this.lasts.push(pieces[4 * i + 2]);
        this.blocks.push(block);
        this.offsets.push(offset);
        this.lengths.push(pieces[4 * i + 3]);
      }
    }
  }

  vocabulary(): Vocabulary {
    return unitedVocabulary(
      this.blocks.filter((block, i) => block !== this.blocks[i - 1]).map(({ vocabulary }) => vocabulary),
    );
  }
}

/** Positions, methylated and unmethylated reads, and tags. */
export type SiteColumns = [Region<Float64Array>, Region<Float64Array>, Region<Float64Array>, Region<Float64Array>];

/** Adds the sites' bytes to `packed`. `codes` numbers their chromosomes in order of appearance. */
export function packSites(
  workspace: Workspace<Kernels>,
  columns: SiteColumns,
  { codes, labels }: HeldLabels,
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

/** Pieces of some files, end to end, as plain data. */
export interface GatheredPieces {
  bytes: Uint8Array;
  rows: number;
  /** A code for each piece's chromosome. */
  codes: Float64Array;
  /** For each file, its runs of pieces that were neighbours. */
  runs: { vocabulary: Vocabulary; length: number; pieces: number }[][];
}

/** `chosen` has the places of some pieces in each file. */
export async function gatherPieces(
  files: Pieces[],
  chosen: number[][],
  codeOf = (_chromosome: number): number => 0,
): Promise<GatheredPieces> {
  const total = (field: "rows" | "lengths"): number =>
    chosen.reduce((sum, own, file) => own.reduce((more, piece) => more + files[file][field][piece], sum), 0);
  const bytes = new ByteList(takeBytes(total("lengths")));
  const codes: number[] = [];
  const runs = files.map((): GatheredPieces["runs"][0] => []);
  for (const [file, { blocks, offsets, lengths, chromosomes }] of files.entries()) {
    for (let next = 0, own = chosen[file]; next < own.length; ) {
      const [block, offset] = [blocks[own[next]], offsets[own[next]]];
      const run = { vocabulary: block.vocabulary, length: 0, pieces: 0 };
      for (; blocks[own[next]] === block && offsets[own[next]] === offset + run.length; run.pieces++) {
        run.length += lengths[own[next]];
        codes.push(codeOf(chromosomes[own[next++]]));
      }
      await block.bytes.read(bytes.extend(run.length), offset);
      runs[file].push(run);
    }
  }
  return { bytes: bytes.bytes, rows: total("rows"), codes: new Float64Array(codes), runs };
}

/** Holds pieces in the workspace, to be loaded with the tags of `whole`. Gives where each file's pieces end. */
export function holdPieces(workspace: Workspace<Kernels>, gathered: GatheredPieces, whole: Vocabulary): Int32Array {
  const [bytes, codes] = [workspace.hold(gathered.bytes), workspace.hold(gathered.codes)];
  let [at, count] = [0, 0];
  workspace.keep.reservePieces(codes.length);
  return Int32Array.from(gathered.runs, (runs) => {
    for (const { vocabulary, length, pieces } of runs) {
      const hasTags = vocabulary.contexts.length + vocabulary.modifications.length > 2;
      const [contexts, modifications] = hasTags ? tagsIn(whole, vocabulary) : [null, null];
      count = workspace.keep.addPieces(bytes.from(at), codes.from(count), pieces, contexts, modifications);
      at += length;
    }
    return count;
  });
}

/** Adds one piece to the workspace's loaded sites, and gives how many those then are. */
export function loadPiece(workspace: Workspace<Kernels>, gathered: GatheredPieces, whole: Vocabulary): number {
  return workspace.scoped(() => {
    holdPieces(workspace, gathered, whole);
    recycle(gathered.bytes);
    return workspace.call.loadPieces(0, 1, 0, Infinity);
  });
}
