import { arch, availableParallelism, cpus, totalmem, type } from "node:os";
import { PEERS, versionOf } from "./peers.js";
import { size } from "./report.js";
import { settings } from "./settings.js";

async function describePeers(): Promise<string> {
  const found = new Set<string>();
  const absent: string[] = [];
  for (const peer of Object.values(PEERS)) {
    const version = await versionOf(peer);
    if (version) found.add(version);
    else absent.push(peer.label);
  }
  return `Peers: ${[...found].join(", ")}.${absent.length > 0 ? ` Not installed: ${absent.join(", ")}.` : ""}`;
}

export async function describeMachine(): Promise<string> {
  return [
    `${cpus()[0]?.model}, ${availableParallelism()} cores, ${size(totalmem())}, ${type()} ${arch()}, Node ${process.versions.node}.`,
    settings.runsPeers ? await describePeers() : "Peers were left out.",
    "Each case runs in a fresh process, on one thread unless it says otherwise. Its time is the median of the calls after the first.",
    `The two sides of a ratio with a target take turns ${settings.rounds} times: it is the median of those ratios, with their range.`,
    ...(settings.scale === 1 ? [] : [`**Scaled by ${settings.scale}: the targets are for the full size.**`]),
  ].join("\n");
}
