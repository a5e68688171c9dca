import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { dirname, join } from "node:path";

export const isStandardInput = (path: string): boolean => path === "-" || path === "/dev/stdin";

/** A file that ships in the package. It is found through the package's exports, wherever this module was bundled to. */
export const packagePath = (path: string): string =>
  join(dirname(createRequire(import.meta.url).resolve("discrete-fdr/package.json")), path);

export const builtPage = (name: "page.html" | "report.html"): string =>
  readFileSync(packagePath(`dist/${name}`), "utf8");
