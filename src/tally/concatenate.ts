import type { Numbers } from "../wasm/workspace.js";

/** The pieces end to end, and where each starts, with the total length last. */
export function concatenate<T extends Numbers>(
  type: new (length: number) => T,
  pieces: readonly Numbers[],
): { values: T; starts: Uint32Array } {
  const starts = new Uint32Array(pieces.length + 1);
  for (const [i, piece] of pieces.entries()) starts[i + 1] = starts[i] + piece.length;
  const values = new type(starts[pieces.length]);
  for (const [i, piece] of pieces.entries()) values.set(piece as never, starts[i]);
  return { values, starts };
}
