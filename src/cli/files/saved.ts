import { DiscreteFdrError } from "../../core/errors.js";
import { byFirstBytes, concatenate } from "../../io/bytes/chunks.js";
import { gunzip, isGzip } from "../../io/bytes/gunzip.js";
import { type Source, storedChunks } from "../../io/bytes/source.js";
import { withSources } from "./input.js";

async function readAll(source: Source): Promise<Uint8Array> {
  const content = byFirstBytes(storedChunks(source), (start, all) =>
    isGzip(start) ? gunzip(source, start, all) : all,
  );
  const chunks: Uint8Array[] = [];
  for await (const chunk of content) chunks.push(new Uint8Array(chunk));
  return concatenate(chunks);
}

/** Reads a tally or a model, gzipped or not. What `use` refuses is reported with the file's name. */
export function withSavedFile<Result>(
  path: string,
  use: (bytes: Uint8Array) => Result | Promise<Result>,
): Promise<Result> {
  return withSources([[path]], async ([[source]]) => {
    const bytes = await readAll(source);
    try {
      return await use(bytes);
    } catch (error) {
      throw error instanceof DiscreteFdrError
        ? new DiscreteFdrError(error.code, [`${source.name}: `, ...error.parts])
        : error;
    }
  });
}

/** Names a part by the bytes of its input, so that a copy of a shard is known for the same part. */
export async function contentHash(sources: Source[][]): Promise<string> {
  const { createHash } = await import("node:crypto");
  const whole = createHash("sha256");
  for (const source of sources.flat()) {
    const hash = createHash("sha256");
    for await (const chunk of source.open()) hash.update(chunk);
    whole.update(hash.digest());
  }
  return whole.digest("hex").slice(0, 32);
}
