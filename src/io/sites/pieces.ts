// A file is parsed once, to pieces: up to a batch of sites, packed in about 6 bytes each.
import type { Kernels } from "../../core/wasm/generated/text.js";
import type { Region, Workspace } from "../../core/wasm/workspace.js";
import { type ByteList, bytesOf, recycle } from "../buffers.js";
import type { Kept } from "../store.js";
import { tagsIn, type Vocabulary } from "./vocabulary.js";

/** The words of a site start with its position. */
export const SITE_WORDS = 4;

export interface Piece {
  /** The rows of each chromosome, in the order of their codes. */
  chromosomes: [name: string, rows: number][];
  rows: number;
  /** If it has one chromosome with positions that never fall: the first and the last. */
  span?: [number, number];
  vocabulary: Vocabulary;
  /** Its bytes within their block. */
  offset: number;
  length: number;
}

/** `block` gives the bytes that the piece shares with its neighbours. */
export type KeptPiece = Piece & { block: Kept };

/** Packs sites. Those that are not in order come with the code of each one's chromosome. */
export function packPiece(
  workspace: Workspace<Kernels>,
  sites: Region<Uint32Array>,
  { chromosomes, rows, vocabulary }: Pick<Piece, "chromosomes" | "rows" | "vocabulary">,
  packed: ByteList,
  codes?: Region<Uint32Array>,
): Piece {
  const offset = packed.length;
  workspace.scoped(() => {
    const room = workspace.reserve(Uint8Array, 4 * SITE_WORDS * (rows + 3));
    packed.append(room.view(workspace.call.packSites(sites, rows, room)));
  });
  if (codes) packed.append(bytesOf(codes.view(rows)));
  const words = sites.view();
  const span: Piece["span"] = codes ? undefined : [words[0], words[SITE_WORDS * (rows - 1)]];
  return { chromosomes, rows, vocabulary, span, offset, length: packed.length - offset };
}

/** The code of each site's chromosome. */
export const chromosomeCodes = ({ span, rows }: Piece, bytes: Uint8Array): Uint32Array =>
  span ? new Uint32Array(rows) : new Uint32Array(bytes.slice(-4 * rows).buffer);

/** Gives the bytes of one piece after another, each valid until the next. Neighbours cost one read. */
export function pieceReader(): (piece: KeptPiece) => Promise<Uint8Array> {
  let latest: { block: Kept; bytes: Uint8Array } | undefined;
  return async ({ block, offset, length }) => {
    if (latest?.block !== block) {
      if (latest) recycle(latest.bytes);
      latest = { block, bytes: await block() };
    }
    return latest.bytes.subarray(offset, offset + length);
  };
}

/** Unpacks a piece, with the tags of `vocabulary`. */
export function loadPiece(
  { call }: Workspace<Kernels>,
  piece: Piece,
  bytes: Uint8Array,
  vocabulary: Vocabulary,
  sites: Region<Uint32Array>,
): void {
  call.loadSites(bytes, piece.rows, ...tagsIn(vocabulary, piece.vocabulary), sites);
}
