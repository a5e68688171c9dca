import { mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from "node:fs";
import { createServer } from "node:http";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as esbuild from "esbuild";
import * as vite from "vite";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import * as library from "../../dist/index.js";
import { launchBrowser } from "../support/browser.js";

/** Runs in Node and, as source text, in the page. JSON prints each double so that it reads back to the same bits. */
function analyze({
  fisherTest,
  poissonTest,
  negativeBinomialTest,
  fdr,
  METHODS,
  createTally,
  loadTally,
  fit,
  localFdr,
}) {
  const column = (step) => Array.from({ length: 600 }, (_, i) => ((i * step) % 41) * (i % 20 ? 1 : 30));
  const [a, b, c, d] = [3, 7, 11, 18].map(column);
  const tests = fisherTest({ a, b, c, d });
  const bytes = createTally("fisher", { part: "all" }).add({ a, b, c, d }).toBytes();
  const results = {
    logP: [tests, poissonTest({ x: a, mean: 20.5 }), negativeBinomialTest({ x1: a, x2: b, size1: 3, size2: 4.5 })].map(
      ({ logP }) => logP,
    ),
    procedures: METHODS.map((method) => fdr(tests, { method })),
    plain: fdr(tests.p, { method: "storey", lambda: "bootstrap" }),
    local: localFdr(tests.p),
    bytes,
    streamed: fit(loadTally(bytes)).annotate({ a, b, c, d }),
  };
  return JSON.stringify(results, (_, value) => (ArrayBuffer.isView(value) ? Array.from(value) : value));
}

const page = (script) => `<!doctype html><meta charset="utf-8"><script type="module" src="${script}"></script>`;

const BUNDLERS = {
  vite: (root) => vite.build({ root, configFile: false, logLevel: "warn" }),
  esbuild: async (root) => {
    const { warnings } = await esbuild.build({
      entryPoints: [join(root, "main.js")],
      bundle: true,
      outdir: join(root, "dist"),
    });
    expect(warnings).toEqual([]);
    writeFileSync(join(root, "dist/index.html"), page("/main.js"));
  },
};

function createProject(root) {
  mkdirSync(join(root, "node_modules"), { recursive: true });
  symlinkSync(fileURLToPath(new URL("../..", import.meta.url)), join(root, "node_modules/discrete-fdr"), "junction");
  writeFileSync(join(root, "index.html"), page("./main.js"));
  writeFileSync(
    join(root, "main.js"),
    `import * as library from "discrete-fdr";\nwindow.result = (${analyze})(library);`,
  );
}

async function serve(folder) {
  const server = createServer(({ url }, response) => {
    try {
      const body = readFileSync(join(folder, url));
      response.writeHead(200, { "content-type": url.endsWith(".js") ? "text/javascript" : "text/html" }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  return server;
}

describe("the built core in Chromium", () => {
  let browser;
  let folder;
  beforeAll(async () => {
    folder = mkdtempSync(join(tmpdir(), "discrete-fdr-browser-"));
    browser = await launchBrowser();
  });
  afterAll(async () => {
    await browser?.close();
    rmSync(folder, { recursive: true });
  });

  it.each(Object.keys(BUNDLERS))(
    "gives Node's bits on the main thread when %s bundles it unconfigured",
    async (name) => {
      const root = join(folder, name);
      createProject(root);
      await BUNDLERS[name](root);
      const server = await serve(join(root, "dist"));
      try {
        const tab = await browser.newPage();
        const errors = [];
        tab.on("pageerror", (error) => errors.push(error.message));
        await tab.goto(`http://127.0.0.1:${server.address().port}/index.html`);
        expect(errors).toEqual([]);
        const result = JSON.parse(await tab.evaluate("window.result"));
        expect(result.procedures[0].discoveries).toBeGreaterThan(0);
        expect(result).toEqual(JSON.parse(analyze(library)));
      } finally {
        server.closeAllConnections();
        server.close();
      }
    },
  );
});
