import { parseArgs } from "node:util";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    scale: { type: "string", default: "1" },
    samples: { type: "string" },
    "no-peers": { type: "boolean" },
    help: { type: "boolean" },
  },
});

export const settings = {
  names: positionals,
  scale: Number(values.scale),
  samples: values.samples === undefined ? undefined : Number(values.samples),
  runsPeers: !values["no-peers"],
  wantsHelp: values.help === true,
};

if (!(settings.scale > 0 && Number.isInteger(settings.samples ?? 0))) {
  console.error("--scale must be above 0, and --samples a whole number.");
  process.exit(2);
}

export const scaled = (rows: number): number => Math.max(100, Math.round(rows * settings.scale));
