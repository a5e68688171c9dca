import { core } from "../wasm/generated/core.js";

/** The sides of each class that have rows, class by class, given the rows of every id and side. */
export function listSides(
  ids: Uint32Array,
  sideBits: number,
  rowsOfSlot: Float64Array,
): { classOf: Uint32Array; slots: Uint32Array; counts: Float64Array } {
  return core.run((workspace) => {
    const held = workspace.hold(rowsOfSlot);
    // The kernel writes one entry ahead.
    const room = workspace.call.weightAbove(held, null, held.length, 0) + 1;
    const classOf = workspace.reserve(Uint32Array, room);
    const slots = workspace.reserve(Uint32Array, room);
    const counts = workspace.reserve(Float64Array, room);
    const cells = workspace.call.listSides(ids, ids.length, sideBits, held, classOf, slots, counts);
    return {
      classOf: classOf.view(cells).slice(),
      slots: slots.view(cells).slice(),
      counts: counts.view(cells).slice(),
    };
  });
}
