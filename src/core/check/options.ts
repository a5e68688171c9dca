import { DiscreteFdrError, refuse } from "../errors.js";

/** A caller's value as it appears in a message. */
export function show(value: unknown): string {
  if (typeof value === "string")
    return JSON.stringify(value.length > 60 ? `${value.slice(0, 60)}…` : value).replaceAll("‹", "\\u2039");
  if (Array.isArray(value) || ArrayBuffer.isView(value)) return "an array";
  if (typeof value === "function") return "a function";
  return typeof value === "object" && value !== null ? "an object" : String(value);
}

export function invalidOption(name: string, expected: string, value: unknown): DiscreteFdrError {
  return new DiscreteFdrError("invalid-option", `Option ‹${name}› must be ${expected}, but is ${show(value)}.`, {
    value,
  });
}

/** Refuses a misspelt option, which would otherwise be ignored without a word. */
export function checkKeys(options: object, valid: readonly string[]): void {
  if (typeof options !== "object" || options === null || Array.isArray(options)) {
    refuse(`Options must be an object, but are ${show(options)}.`);
  }
  for (const key of Object.keys(options)) {
    if (valid.includes(key)) continue;
    const hint = valid.length > 0 ? `Valid options: ${valid.join(", ")}.` : "This call takes no options.";
    throw new DiscreteFdrError("unknown-option", `Unknown option ${show(key)}. ${hint}`);
  }
}

export function choice<T extends string>(name: string, value: unknown, valid: readonly T[], fallback: T): T {
  if (value === undefined) return fallback;
  // Methods are known by their initials, which people write in capitals.
  const spelt = name === "method" && typeof value === "string" ? value.toLowerCase() : value;
  if (valid.includes(spelt as T)) return spelt as T;
  const code = name === "method" ? "unknown-method" : "invalid-option";
  throw new DiscreteFdrError(code, `Unknown ${name} ${show(value)}. Valid values: ${valid.join(", ")}.`, { value });
}

export function flag(name: string, value: unknown, fallback = false): boolean {
  if (value === undefined) return fallback;
  if (typeof value === "boolean") return value;
  throw invalidOption(name, "true or false", value);
}

/** An interval as mathematics writes it: a bracket includes its end, a parenthesis does not. */
export type Interval = `${"[" | "("}${number}, ${number | "Infinity"}${"]" | ")"}`;

export function numberIn(name: string, value: unknown, interval: Interval, fallback?: number): number {
  if (value === undefined && fallback !== undefined) return fallback;
  const [low, high] = interval.slice(1, -1).split(", ").map(Number);
  if (typeof value === "number") {
    const clearsLow = interval.startsWith("[") ? value >= low : value > low;
    const clearsHigh = interval.endsWith("]") ? value <= high : value < high;
    if (clearsLow && clearsHigh) return value;
  }
  throw invalidOption(name, `a number in ${interval}`, value);
}

export function wholeNumber(name: string, value: unknown, least: number, fallback?: number): number {
  if (value === undefined && fallback !== undefined) return fallback;
  if (Number.isSafeInteger(value) && (value as number) >= least) return value as number;
  throw invalidOption(name, `a whole number of at least ${least}`, value);
}
