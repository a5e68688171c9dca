// Loaded before the command, to leave its time on the cores in a file.
import { writeFileSync } from "node:fs";
import { isMainThread } from "node:worker_threads";
import { cpuSeconds } from "./cpu.js";

if (isMainThread) process.on("exit", () => writeFileSync(process.env.CPU_FILE as string, JSON.stringify(cpuSeconds())));
