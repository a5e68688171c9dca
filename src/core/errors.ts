/** A piece of a message: plain text, an option's name, or a line number that counts from the start of a block. */
export type MessagePart = string | { option: string } | { line: number };

export interface ErrorPlace {
  column?: string;
  row?: number;
  value?: unknown;
  /** What is wrong there, for a caller that knows the place by another name. */
  reason?: string;
}

/** Authors set ‹optionName›, ‹--flag-name› and a line's ‹12› in angle quotes, so that each front end can word them. */
function partsOf(text: string): MessagePart[] {
  return text.split(/‹([\w-]+)›/).map((part, i) => {
    if (i % 2 === 0) return part;
    return /^\d/.test(part) ? { line: Number(part) } : { option: part };
  });
}

/** The text of a message, with its options as `nameOf` calls them. */
export const worded = (parts: MessagePart[], nameOf = (option: string): string => option): string =>
  parts.map((part) => (typeof part === "string" ? part : "line" in part ? part.line : nameOf(part.option))).join("");

/**
 * Every failure that the caller's input or options cause. `code` is stable; the message names the cause.
 * When one value is at fault, `column`, `row` (0-based) and `value` locate it.
 */
export class DiscreteFdrError extends Error {
  override readonly name = "DiscreteFdrError";
  readonly code: string;
  readonly column?: string;
  readonly row?: number;
  readonly value?: unknown;
  readonly reason?: string;
  /** @internal */
  readonly parts: MessagePart[];

  /** A list is put together, and may hold the parts of another error. */
  constructor(code: string, message: string | MessagePart[], place: ErrorPlace = {}) {
    const parts = [message].flat().flatMap((part) => (typeof part === "string" ? partsOf(part) : part));
    super(worded(parts));
    this.code = code;
    this.column = place.column;
    this.row = place.row;
    this.value = place.value;
    this.reason = place.reason;
    this.parts = parts;
  }
}

/** Refuses the options that were given. */
export function refuse(message: string): never {
  throw new DiscreteFdrError("invalid-option", message);
}

/** Something that the caller should know about a result that is still valid. */
export interface Warning {
  code: string;
  message: string;
  /** With the code "no-discoveries": the smallest α that rejects a row, or 1. */
  level?: number;
  /** @internal */
  parts?: MessagePart[];
}

/** A warning that names options. Its parts stay out of copies and stored files. */
export function warning(code: string, text: string): Warning {
  const parts = partsOf(text);
  return Object.defineProperty({ code, message: worded(parts) }, "parts", { value: parts });
}
