import type { Helpers } from "../pipeline/worker/block-writer.js";
import { bgzf } from "./files/bgzf.js";

export const HELPERS: Helpers = {
  compress: bgzf,
  openViewer: async (plan) => (await import("../views/run/block-viewer.js")).blockViewer(plan),
};
