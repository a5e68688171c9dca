// Loaded before the command, to leave its peak memory in a file.
import { writeFileSync } from "node:fs";
import { peakResidentBytes } from "./peak.js";

process.on("exit", () => writeFileSync(process.env.PEAK_FILE as string, String(peakResidentBytes())));
