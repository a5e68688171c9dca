#!/usr/bin/env node
import { fitAddressSpace } from "../threads/node-address-space.js";
import { startThreadsEarly } from "./threads.js";

await fitAddressSpace();
// Nobody can be told that standard error has closed, and `Output` reports what happens to a result on standard output.
for (const stream of [process.stdout, process.stderr]) stream.on("error", () => {});

const words = process.argv.slice(2);
startThreadsEarly(words);
const { run } = await import("./program.js");
process.exitCode = await run(words);
