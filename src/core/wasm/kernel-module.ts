import { Workspace } from "./workspace.js";

/** WebAssembly memory never shrinks, so a shared workspace that has grown past this is dropped after its job. */
const RETAINED_BYTES = 256 * 2 ** 20;

function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  // Before it is compiled, the loop below is a quarter of a first call.
  if (globalThis.Buffer) return globalThis.Buffer.from(text, "base64");
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

export interface Loan<Kernels> {
  workspace: Workspace<Kernels>;
  giveBack(): void;
}

/** An embedded WebAssembly module, compiled on first use. */
export class KernelModule<Kernels> {
  private compiled: WebAssembly.Module | undefined;
  private shared: Workspace<Kernels> | undefined;
  private depth = 0;

  constructor(private readonly base64: string) {}

  /** Runs synchronous `work` in the shared workspace. Nothing in that workspace outlives the call. */
  run<T>(work: (workspace: Workspace<Kernels>) => T): T {
    const { workspace, giveBack } = this.borrow();
    try {
      return work(workspace);
    } finally {
      giveBack();
    }
  }

  /** `run` for work that spans several turns of a thread that does nothing else. Loans end in reverse order. */
  borrow(): Loan<Kernels> {
    this.shared ??= this.open();
    const workspace = this.shared;
    const endScope = workspace.beginScope();
    this.depth++;
    const giveBack = (): void => {
      endScope();
      if (--this.depth === 0 && workspace.bytes > RETAINED_BYTES) this.shared = undefined;
    };
    return { workspace, giveBack };
  }

  /** A private workspace, for state that lasts. The garbage collector frees it. */
  open(): Workspace<Kernels> {
    this.compiled ??= new WebAssembly.Module(decodeBase64(this.base64));
    return new Workspace(this.compiled);
  }
}
