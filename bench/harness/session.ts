// What a run makes and starts. None of it outlives the run, however that ends.
import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { constants } from "node:os";
import { join, resolve } from "node:path";
import { text } from "node:stream/consumers";

// Inside the package, so that code written there finds "discrete-fdr" and its dependencies.
mkdirSync(".cache", { recursive: true });
const folder = mkdtempSync(resolve(".cache", "bench-"));
let running: ChildProcess | undefined;

process.on("exit", () => {
  running?.kill("SIGKILL");
  rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
});
for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) {
  process.on(signal, () => process.exit(128 + constants.signals[signal]));
}

export const temporary = (name: string): string => join(folder, name);

/** Runs a program to its end, and gives its standard output. */
export async function execute([program, ...args]: string[], env: Record<string, string> = {}): Promise<string> {
  // With extra certificates, as behind a proxy, Node takes a tenth of a second longer to start, whatever it runs.
  const { NODE_EXTRA_CA_CERTS: _, ...inherited } = process.env;
  const child = spawn(program, args, { env: { ...inherited, ...env }, stdio: ["ignore", "pipe", "pipe"] });
  running = child;
  const [[status, signal], output, errors] = await Promise.all([
    once(child, "close"),
    text(child.stdout),
    text(child.stderr),
  ]);
  if (status !== 0) throw new Error(`${program} ended with ${signal ?? `status ${status}`}\n${errors}`);
  return output;
}

/** Does the work once for equal arguments, so that lines share their workloads and baselines. */
export function remember<Args extends unknown[], T>(work: (...args: Args) => T): (...args: Args) => T {
  const known = new Map<string, T>();
  return (...args) => {
    const key = JSON.stringify(args);
    if (!known.has(key)) known.set(key, work(...args));
    return known.get(key) as T;
  };
}

export async function timeProgram(words: string[]): Promise<{ seconds: number }> {
  const start = performance.now();
  await execute(words);
  return { seconds: (performance.now() - start) / 1e3 };
}
