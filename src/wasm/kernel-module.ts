import { Workspace } from "./workspace.js";

/** WebAssembly memory never shrinks, so a shared workspace that has grown past this is dropped after its job. */
const RETAINED_BYTES = 96 * 2 ** 20;

function decodeBase64(text: string): Uint8Array<ArrayBuffer> {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

/** An embedded WebAssembly module, compiled on first use. */
export class KernelModule<Kernels> {
  private compiled: WebAssembly.Module | undefined;
  private shared: Workspace<Kernels> | undefined;
  private depth = 0;

  constructor(private readonly base64: string) {}

  /** Runs synchronous `work` in the shared workspace. Nothing in that workspace outlives the call. */
  run<T>(work: (workspace: Workspace<Kernels>) => T): T {
    this.shared ??= this.open();
    const workspace = this.shared;
    this.depth++;
    try {
      return workspace.scoped(() => work(workspace));
    } finally {
      if (--this.depth === 0 && workspace.bytes > RETAINED_BYTES) this.shared = undefined;
    }
  }

  /** A private workspace, for state that lasts. The garbage collector frees it. */
  open(): Workspace<Kernels> {
    this.compiled ??= new WebAssembly.Module(decodeBase64(this.base64));
    return new Workspace(this.compiled);
  }
}
