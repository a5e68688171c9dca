import { getSystemErrorMap } from "node:util";
import { DiscreteFdrError } from "../core/errors.js";

const USAGE_CODES = ["unknown-option", "unknown-method", "invalid-option", "unknown-column", "ambiguous-columns"];

const BAD_DATA = 1;
export const BAD_USAGE = 2;

export const exitStatus = (error: DiscreteFdrError): number =>
  USAGE_CODES.includes(error.code) ? BAD_USAGE : BAD_DATA;

/** A failed system call in the user's terms. Any other error passes through. */
export function fileError(action: "read" | "write", name: string, error: unknown): unknown {
  const reason = getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1];
  const advice =
    (error as NodeJS.ErrnoException).code === "EMFILE" ? " All inputs stay open: raise the limit with ulimit -n." : "";
  return reason ? new DiscreteFdrError(`cannot-${action}`, `Cannot ${action} ${name}: ${reason}.${advice}`) : error;
}
