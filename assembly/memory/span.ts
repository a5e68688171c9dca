import { allocate } from "./arena";

/** An address read as an array of numbers. It has no length and no bounds checks. */
@unmanaged
export class Span<T> {
  @inline
  @operator("[]")
  get(index: i32): T {
    return load<T>(this.address(index));
  }

  @inline
  @operator("[]=")
  set(index: i32, value: T): void {
    store<T>(this.address(index), value);
  }

  @inline
  address(index: i32): usize {
    return changetype<usize>(this) + (usize(index) << alignof<T>());
  }

  /** The same memory, starting at `index`. */
  @inline
  from(index: i32): Span<T> {
    return changetype<Span<T>>(this.address(index));
  }

  @inline
  clear(length: i32): void {
    memory.fill(changetype<usize>(this), 0, usize(length) << alignof<T>());
  }

  @inline
  copy(source: Span<T>, length: i32): void {
    memory.copy(changetype<usize>(this), changetype<usize>(source), usize(length) << alignof<T>());
  }
}

/** A span of undefined content. */
export function span<T>(length: i64): Span<T> {
  return changetype<Span<T>>(allocate(u64(length) << alignof<T>()));
}

export function zeros<T>(length: i32): Span<T> {
  const values = span<T>(length);
  values.clear(length);
  return values;
}
