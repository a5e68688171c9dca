import { existsSync, readFileSync, symlinkSync } from "node:fs";
import { expect, test } from "vitest";
import { CLI, scratchFolder, shell } from "../support/cli.js";

const manual = readFileSync("docs/r-and-python.md", "utf8");
// Debian's pandas is installed for the system's Python, which need not be the first on PATH.
const PYTHON = process.env.PYTHON ?? (existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3");
const PROGRAMS = { r: "Rscript", python: PYTHON };

const exampleOf = (language) => new RegExp(`^\`\`\`${language}\n(.*?)^\`\`\``, "ms").exec(manual)[1];

function run(language, code) {
  const folder = scratchFolder();
  symlinkSync(CLI, folder.path("discrete-fdr"));
  folder.write("example", code);
  return shell(`PATH="$PWD:$PATH" ${PROGRAMS[language]} example`, folder.root);
}

test.each(Object.keys(PROGRAMS))("the manual's lines for %s print what their comment says", (language) => {
  const code = exampleOf(language);
  const { status, stdout, stderr } = run(language, code);
  expect(status, stderr).toBe(0);
  expect(stdout.trim()).toBe(/ # (.*)\n$/.exec(code)[1]);
});

test("R gets its own text back, a missing row, and the p-values of fisher.test", () => {
  const checks = `
    odd <- data.frame(name = c("=1+1", '3" end, 5', "007"), a = c(8, NA, 1e5), b = c(2, 1, 7), c = c(1, 1, 1e5), d = c(5, 1, 20))
    result <- discrete_fdr(odd, "fisher")
    exact <- sapply(c(1, 3), function(i) fisher.test(matrix(unlist(odd[i, -1]), 2))$p.value)
    stopifnot(identical(result$name, odd$name), is.na(result$p[2]), isTRUE(all.equal(result$p[-2], exact)))`;
  const { status, stderr } = run("r", exampleOf("r") + checks);
  expect(status, stderr).toBe(0);
});

test.each([
  ["r", 'discrete_fdr(data.frame(x = -1, y = 2), "binomial")'],
  ["python", 'discrete_fdr(pd.DataFrame({"x": [-1], "y": [2]}), "binomial")'],
])("a failure of the command stops %s, with its message", (language, call) => {
  const { status, stderr } = run(language, exampleOf(language) + call);
  expect(status).not.toBe(0);
  expect(stderr).toMatch(/count/);
});

test("each step of the walk-through prints what the manual shows", () => {
  const folder = scratchFolder();
  symlinkSync(CLI, folder.path("discrete-fdr"));
  const steps = [
    ...readFileSync("docs/walk-through.md", "utf8").matchAll(/^```sh\n(.*?)^```\n(?:\n```text\n(.*?)^```)?/gms),
  ];
  expect(steps.filter(([, , shown]) => shown).length).toBeGreaterThan(3);
  for (const [, commands, shown = ""] of steps) {
    const { status, stdout, stderr } = shell(`set -e; PATH="$PWD:$PATH"; ${commands}`, folder.root);
    expect(status, stderr).toBe(0);
    expect(stdout + stderr).toContain(shown);
  }
  expect(existsSync(folder.path("results/report.html"))).toBe(true);
});
