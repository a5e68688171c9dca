import { DiscreteFdrError } from "../../core/errors.js";
import { inOrder } from "../../threads/ordered.js";
import type { Operations, Worker } from "../../threads/worker.js";
import type { Table, TableBlock } from "./types.js";

/**
 * One pass in which workers take a table's blocks in turn. Nobody counts the lines of text beforehand, so a worker's
 * error counts them from the start of its block, and gets the file's own line here.
 */
export async function* dealBlocks<Ops extends Operations, Result>(
  workers: Worker<Ops>[],
  table: Table,
  run: (worker: Worker<Ops>, block: TableBlock, index: number) => Promise<Result>,
): AsyncGenerator<Result> {
  const offsets: (number | undefined)[] = [];
  let done = 0;
  try {
    for await (const result of inOrder(workers, table.blocks(), (worker, block, index) => {
      offsets.push(block.offset);
      return run(worker, block.offset === undefined ? block : { ...block, firstLine: 0 }, index);
    })) {
      done++;
      yield result;
    }
  } catch (error) {
    const hasLine =
      error instanceof DiscreteFdrError && error.parts.some((part) => Object.hasOwn(Object(part), "line"));
    if (!hasLine || offsets[done] === undefined) throw error;
    const first = (await table.lineAt?.(offsets[done] as number)) ?? 0;
    const parts = error.parts.map((part) =>
      typeof part === "object" && "line" in part ? { line: first + part.line } : part,
    );
    throw new DiscreteFdrError(error.code, parts, error);
  }
}
