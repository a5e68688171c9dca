import { readFileSync } from "node:fs";
import { createRequire } from "node:module";

/** A page that ships in the package. It is found through the package's exports, wherever this module was bundled to. */
export const builtPage = (name: "page.html" | "report.html"): string =>
  readFileSync(createRequire(import.meta.url).resolve(`discrete-fdr/${name}`), "utf8");
