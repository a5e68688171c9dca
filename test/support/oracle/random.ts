/** A small seeded generator (xorshift, 32 bits). */
export function seeded(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  const word = () => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return Math.imul(state, 0x2545f491) >>> 0;
  };
  const uniform = () => (word() + (word() + 0.5) / 2 ** 32) / 2 ** 32;
  const integer = (low, high) => low + Math.floor(uniform() * (high - low + 1));
  return {
    uniform,
    integer,
    pick: (values) => values[integer(0, values.length - 1)],
    binomial: (n, q) => times(n, uniform).filter((u) => u < q).length,
    shuffled: (values) =>
      Array.from(values, (value) => [uniform(), value])
        .sort(([first], [second]) => first - second)
        .map(([, value]) => value),
  };
}

export const times = (length, make) => Array.from({ length }, (_, i) => make(i));

/** The given rows of every column. A parameter that is one number stays. */
export const takeRows = (columns, rows) =>
  Object.fromEntries(
    Object.entries(columns).map(([name, column]) => [
      name,
      typeof column === "number" ? column : rows.map((row) => column[row]),
    ]),
  );
