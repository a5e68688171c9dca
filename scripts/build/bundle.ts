import { type BuildOptions, build } from "esbuild";

const ENTRY_POINTS: Record<string, string> = {
  index: "src/index.ts",
  io: "src/io/index.ts",
  simulate: "src/simulate/index.ts",
  views: "src/views/index.ts",
  pool: "src/pool/index.ts",
  "pool-node": "src/pool/node.ts",
  cli: "src/cli/main.ts",
};

/** A few chunks load several times faster than a file a module, and the entry points share one copy of each class. */
export async function bundle(overrides: BuildOptions = {}): Promise<void> {
  await build({
    entryPoints: ENTRY_POINTS,
    outdir: "dist",
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "neutral",
    target: "es2022",
    packages: "external",
    external: ["node:*"],
    logLevel: "warning",
    ...overrides,
  });
}
