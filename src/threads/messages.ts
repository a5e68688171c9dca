import { DiscreteFdrError, type ErrorPlace, type MessagePart } from "../core/errors.js";

export interface Call {
  operation: string;
  argument: unknown;
}

/** Cloning an error drops its class and its fields, so they travel as data. */
export interface Failure extends ErrorPlace {
  code: string;
  parts: MessagePart[];
}

/** A notice comes from an operation that is still running. */
export type Reply = { result: unknown } | { failure: Failure } | { notice: unknown };

export function failureOf(error: unknown): Failure {
  if (!(error instanceof DiscreteFdrError)) return { code: "worker-failed", parts: [`A worker failed: ${error}`] };
  const { code, parts, column, row, value, reason } = error;
  return { code, parts, column, row, value, reason };
}

export const errorOf = ({ code, parts, ...place }: Failure): DiscreteFdrError =>
  new DiscreteFdrError(code, parts, place);

/** The buffers of the typed arrays in a message, so that it moves them instead of copying. */
export function buffersIn(value: unknown, found: Set<ArrayBuffer> = new Set()): Set<ArrayBuffer> {
  if (ArrayBuffer.isView(value)) found.add(value.buffer as ArrayBuffer);
  // A list that starts with a text or a number has only such, and may be long.
  else if (Array.isArray(value) && (typeof value[0] === "string" || typeof value[0] === "number")) return found;
  else if (typeof value === "object" && value !== null) for (const part of Object.values(value)) buffersIn(part, found);
  return found;
}
