// A bump allocator over the whole 4 GiB address space. The runtime's own allocator stops at 1 GiB a block and wraps
// silently, so kernels never use `new` or managed objects.

/** Throws in the host. */
declare function outOfMemory(bytes: f64): void;
/** `memory.grow`, done by the host, which may have to ration address space. */
declare function growMemory(pages: i32): bool;

const PAGE: u64 = 65536;
/** One page short of 4 GiB, so that the end of a block is still a 32-bit address. */
const LIMIT: u64 = 65535 * PAGE;
/** Kernels read whole words and vectors past the end of a block, so memory always reaches this far beyond the last. */
const SLACK: u64 = 64;

let top: usize = (__heap_base + 63) & ~63;

/** A block of undefined content, aligned to a cache line. */
export function allocate(bytes: u64): usize {
  const start = top;
  const end = (u64(start) + bytes + 63) & ~63;
  const needed = end + SLACK;
  if (bytes > LIMIT || needed > LIMIT) outOfMemory(f64(start) + f64(bytes));
  const size = u64(memory.size()) * PAGE;
  if (needed > size) {
    const generous = min(LIMIT, needed + (needed >> 2));
    if (!growBy(generous - size) && !growBy(needed - size)) outOfMemory(f64(end));
  }
  top = usize(end);
  return start;
}

function growBy(bytes: u64): bool {
  return growMemory(i32((bytes + PAGE - 1) / PAGE));
}

/** `allocate` for the host, whose sizes are doubles. */
export function reserve(bytes: f64): usize {
  return allocate(u64(bytes));
}

export function mark(): usize {
  return top;
}

/** Frees everything allocated since `mark` returned this position. */
export function release(position: usize): void {
  top = position;
}
