import { rmSync } from "node:fs";
import { join } from "node:path";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

const paths = new Set<string>();

function removeAll(): void {
  for (const path of paths) removeTemporary(path);
}

/** With the last path the handlers go too, so the signal then ends the process as it would have. */
function onSignal(signal: NodeJS.Signals): void {
  removeAll();
  process.kill(process.pid, signal);
}

/** A fresh name in `folder`. Whatever has that name is removed if the process ends or is interrupted. */
export function temporaryPath(folder: string): string {
  // A handler waits for the running kernel to return, so none is installed while there is nothing to remove.
  if (paths.size === 0) {
    for (const signal of SIGNALS) process.on(signal, onSignal);
    process.on("exit", removeAll);
  }
  const path = join(folder, `.discrete-fdr-${process.pid}-${Math.random().toString(36).slice(2)}.tmp`);
  paths.add(path);
  return path;
}

export function removeTemporary(path: string): void {
  rmSync(path, { force: true });
  paths.delete(path);
  if (paths.size > 0) return;
  for (const signal of SIGNALS) process.off(signal, onSignal);
  process.off("exit", removeAll);
}
