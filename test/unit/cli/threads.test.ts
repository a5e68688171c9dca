import { expect, test } from "vitest";
import { command, scratchFolder, succeed } from "../../support/cli.js";

test.each(["chen-doerge", "weighted", "dbh-up"])("two threads give the output of one with %s", async (method) => {
  const file = scratchFolder().path("deep.tsv");
  await succeed("simulate", "deep", "--rows", 500, "-o", file);
  const { stdout } = await succeed("fisher", file, "--method", method);
  expect(stdout.split("\n")).toHaveLength(502);
  expect((await succeed("fisher", file, "--method", method, "--threads", 2)).stdout).toBe(stdout);
});

test("no threads at all is bad usage", async () => {
  expect(await command("fisher", "absent.tsv", "--threads", 0)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/threads/),
  });
});
