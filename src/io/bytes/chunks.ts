/** Pieces of a stream, each valid until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array>;

export function concatenate(parts: Uint8Array[]): Uint8Array<ArrayBuffer> {
  const whole = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  let at = 0;
  for (const part of parts) {
    whole.set(part, at);
    at += part.length;
  }
  return whole;
}

/** `signature` has a character for each byte. */
export function hasBytes(bytes: Uint8Array, signature: string, offset = 0): boolean {
  return [...signature].every((character, i) => bytes[offset + i] === character.charCodeAt(0));
}

/** The same bytes, with at least `length` of them in the first chunk unless the stream is shorter. */
async function* withLongStart(chunks: Chunks, length: number): AsyncGenerator<Uint8Array> {
  let start: Uint8Array | undefined = new Uint8Array();
  for await (const chunk of chunks) {
    const joined: Uint8Array = start?.length ? concatenate([start, chunk]) : chunk;
    start = start && joined.length < length ? new Uint8Array(joined) : undefined;
    if (!start) yield joined;
  }
  if (start) yield start;
}

/** Passes a stream through the transform that `choose` picks from its first bytes. */
export async function* byFirstBytes(chunks: Chunks, choose: (start: Uint8Array, all: Chunks) => Chunks): Chunks {
  const rest = withLongStart(chunks, 64);
  try {
    const start: Uint8Array = (await rest.next()).value;
    yield* choose(
      start,
      (async function* (): Chunks {
        yield start;
        yield* rest;
      })(),
    );
  } finally {
    await rest.return(undefined);
  }
}
