import { basename, join } from "node:path";
import type { Plugin } from "esbuild";
import { bundle } from "../../scripts/build/bundle.js";
import { compileModule } from "../../scripts/build/kernels.js";

const withoutSimd: Plugin = {
  name: "kernels without SIMD",
  setup: ({ onLoad }) =>
    onLoad({ filter: /wasm[\\/]generated[\\/]/ }, async ({ path }) => ({
      contents: await compileModule(basename(path, ".ts"), "plain"),
      loader: "ts",
    })),
};

/**
 * Builds the main entry point without SIMD, and gives its path. `io.js` stands beside it. Only a folder inside the
 * package finds the loader.
 */
export async function bundlePlain(outdir: string): Promise<string> {
  await bundle({ entryPoints: { index: "src/index.ts", io: "src/io/index.ts" }, outdir, plugins: [withoutSimd] });
  return join(outdir, "index.js");
}
