import { openTable, sourceFromBytes, sourceFromText } from "../../../src/io/index.js";

export const SEED = { seed: 20_240_611 };

export const source = (content, name = "t.txt") =>
  typeof content === "string" ? sourceFromText(content, name) : sourceFromBytes(content, name);

export const open = (content, options?) => openTable(source(content), options);

/** A source that hands out `size` bytes at a time in one reused buffer, and counts its open streams. */
export function trickle(content, size) {
  const bytes = Buffer.from(content);
  const made = {
    name: "t.txt",
    opened: 0,
    live: 0,
    open() {
      const buffer = new Uint8Array(size);
      let at = 0;
      made.opened++;
      made.live++;
      const pull = (controller) => {
        if (at >= bytes.length) {
          made.live--;
          return controller.close();
        }
        const length = bytes.copy(buffer, 0, at, at + size);
        at += length;
        controller.enqueue(buffer.subarray(0, length));
      };
      return new ReadableStream({ pull, cancel: () => void made.live-- }, { highWaterMark: 0 });
    },
  };
  return made;
}

/** What `take` gives for each batch, end to end. */
export async function gather(table, take) {
  const parts = [];
  for await (const batch of table.batches()) parts.push(Array.from(take(batch)));
  return parts.flat();
}

export const rowsOf = (table) =>
  gather(table, (batch) => Array.from({ length: batch.length }, (_, row) => batch.cells(row)));

export const tsv = (rows) => rows.map((row) => `${row.join("\t")}\n`).join("");

/** The code and message of the error that `work` ends in. */
export async function failure(work) {
  try {
    await work();
  } catch (error) {
    return `${error.code}: ${error.message}`;
  }
  return "no error";
}
