import { expect, test } from "vitest";
import { text } from "../../src/core/wasm/generated/text.js";
import { packColumns } from "../../src/io/table/column-table.js";

test("a kernel may read past an argument that would end where the memory does", () => {
  const workspace = text.open();
  // With its header, this column fills a cache line.
  const counts = Float64Array.from({ length: 55 }, (_, i) => 3 * i);
  const values = workspace.hold(counts);
  const packed = packColumns(workspace, values, 55, 1, 55).slice();
  values.view().fill(0);
  workspace.reserve(Uint8Array, workspace.bytes - workspace.call.mark() - packed.length);
  workspace.call.unpackColumns(packed, 1, 55, values, 55);
  expect([packed.length, values.view()]).toEqual([64, counts]);
});
