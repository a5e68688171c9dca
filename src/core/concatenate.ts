/** The pieces end to end, and where each starts, with the total length last. */
export function concatenate<T extends Float64Array | Uint32Array | Uint8Array>(
  type: new (length: number) => T,
  pieces: readonly ArrayLike<number>[],
): { values: T; starts: Uint32Array } {
  const starts = [0];
  for (const [i, piece] of pieces.entries()) starts.push(starts[i] + piece.length);
  const values = new type(starts[pieces.length]);
  for (const [i, piece] of pieces.entries()) values.set(piece, starts[i]);
  return { values, starts: Uint32Array.from(starts) };
}
