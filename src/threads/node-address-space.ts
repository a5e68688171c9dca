// Running under `ulimit -v`, as cluster schedulers set it. V8 reserves 10 GB of address space for each WebAssembly
// memory or, without its trap handler, the most that the memory may grow to. So that most is lowered while an instance
// is made. A memory that outgrows its reservation is then moved to a new one, of about the size that it needs.
import { once } from "node:events";
import { existsSync, readFileSync } from "node:fs";
import { setFlagsFromString } from "node:v8";
import { getEnvironmentData, setEnvironmentData } from "node:worker_threads";
import { useReserver } from "../core/wasm/address-space.js";

const NO_TRAP_HANDLER = "--disable-wasm-trap-handler";
/** Enough for a hundred instances with the trap handler. */
const AMPLE_BYTES = 2 ** 40;
/** A thread's heap, code and stacks take up to a third of this, and its data the rest. */
const BYTES_A_THREAD = 2 ** 30;
const FIRST_PAGES = 512;
const MOST_PAGES = 65536;
const LOCK_NAME = "discrete-fdr address space";

/** In bytes. Infinite where there is none, or the system does not tell. */
function addressLimit(): number {
  try {
    return Number(/^Max address space +(\d+)/m.exec(readFileSync("/proc/self/limits", "latin1"))?.[1] ?? Infinity);
  } catch {
    return Number.POSITIVE_INFINITY;
  }
}

/** How many workers the address space has room for. */
export const roomForWorkers = (): number => Math.max(1, Math.floor(addressLimit() / BYTES_A_THREAD) - 3);

/** V8's flags hold for all threads, so they take turns. */
function inTurn<T>(lock: Int32Array, step: () => T): T {
  while (Atomics.compareExchange(lock, 0, 0, 1) !== 0) Atomics.wait(lock, 0, 1);
  try {
    return step();
  } finally {
    Atomics.store(lock, 0, 0);
    Atomics.notify(lock, 0, 1);
  }
}

function withFewPages<T>(step: () => T): T {
  setFlagsFromString(`--wasm-max-mem-pages=${FIRST_PAGES}`);
  try {
    return step();
  } finally {
    setFlagsFromString(`--wasm-max-mem-pages=${MOST_PAGES}`);
  }
}

/** Each worker calls this before its first kernel. It does nothing unless `fitAddressSpace` found a limit. */
export function shareAddressSpace(): void {
  const lock = getEnvironmentData(LOCK_NAME) as Int32Array | undefined;
  if (!lock) return;
  useReserver({ instantiate: (step) => inTurn(lock, () => withFewPages(step)), grow: (step) => inTurn(lock, step) });
}

/** The trap handler can only be turned off at the start, so this runs the program again, and ends as that one does. */
async function restart(): Promise<never> {
  // Every thread imports this file, and that module is slow to load.
  const { spawn } = await import("node:child_process");
  const child = spawn(process.execPath, [NO_TRAP_HANDLER, ...process.execArgv, ...process.argv.slice(1)], {
    stdio: inheritedDescriptors(),
    // The C library would reserve 64 MiB more for each of Node's threads.
    env: { MALLOC_ARENA_MAX: "2", ...process.env },
  });
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"] as const) process.on(signal, () => child.kill(signal));
  const [code, signal] = await once(child, "exit");
  if (signal) process.removeAllListeners(signal).kill(process.pid, signal);
  process.exit(code ?? 1);
}

/** The standard streams, and the descriptors that arguments name, as `<(zcat file)` does. */
function inheritedDescriptors(): (number | "ignore")[] {
  const named = [...process.argv.join(" ").matchAll(/\/(?:dev|proc\/self)\/fd\/(\d{1,3})\b/g)].map(([, fd]) =>
    Number(fd),
  );
  const open = [0, 1, 2, ...named.filter((fd) => existsSync(`/dev/fd/${fd}`))];
  return Array.from({ length: Math.max(...open) + 1 }, (_, fd) => (open.includes(fd) ? fd : "ignore"));
}

/** A program calls this first. It returns at once unless address space is limited. */
export async function fitAddressSpace(): Promise<void> {
  if (addressLimit() >= AMPLE_BYTES || !process.allowedNodeEnvironmentFlags.has(NO_TRAP_HANDLER)) return;
  if (!process.execArgv.includes(NO_TRAP_HANDLER)) await restart();
  setEnvironmentData(LOCK_NAME, new Int32Array(new SharedArrayBuffer(4)));
  shareAddressSpace();
}
