#!/usr/bin/env node
import { run } from "./program.js";

// Nobody can be told that standard error has closed, and `Output` reports what happens to a result on standard output.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

process.exitCode = await run(process.argv.slice(2));
