import { type Warning, warning } from "../../core/errors.js";
import { type Kernels, text } from "../../core/wasm/generated/text.js";
import { type Region, updated, type Workspace } from "../../core/wasm/workspace.js";
import { gatherPieces, loadPiece } from "./pieces.js";
import type { SiteFile } from "./site-file.js";

/** Fewer shared positions than this prove nothing. */
const LEAST_EVIDENCE = 30;
/** How many times as often moved files must match. */
const ADVANTAGE = 1.5;

const OPENING_CHROMOSOMES = 32;
const OPENING_SITES = 2000;

/** The first sites of a file's first chromosomes. */
type Openings = Map<number, Region<Float64Array>>;

async function openingsOf(
  workspace: Workspace<Kernels>,
  { chromosomes, pieces, vocabulary }: SiteFile,
): Promise<Openings> {
  const openings: Openings = new Map();
  for (const chromosome of chromosomes.slice(0, OPENING_CHROMOSOMES)) {
    const gathered = await gatherPieces([pieces], [[pieces.chromosomes.indexOf(chromosome)]]);
    const positions = workspace.scoped(() => {
      const keys = workspace.region(Float64Array, workspace.keep.reserveSites(gathered.rows), gathered.rows);
      loadPiece(workspace, gathered, vocabulary);
      return keys.view().slice(0, OPENING_SITES);
    });
    openings.set(chromosome, workspace.hold(positions));
  }
  return openings;
}

/** How many of the files' first positions coincide when those of `other` are moved by −1, 0 and 1. */
function sharedPositions({ call }: Workspace<Kernels>, file: Openings, other: Openings): Float64Array {
  const shared = new Float64Array(3);
  for (const [chromosome, moved] of other) {
    const own = file.get(chromosome);
    if (own) call.countShared(own, own.length, moved, moved.length, updated(shared));
  }
  return shared;
}

/**
 * A file read in the wrong coordinate base still joins at half of its CpGs, each to the cytosine of the other strand.
 * Moved by one base, it joins about twice as often.
 */
export async function shiftWarnings(groups: SiteFile[][]): Promise<Warning[]> {
  const workspace = text.open();
  const opened: [SiteFile, Openings][][] = [[], []];
  for (const [group, files] of groups.entries())
    for (const file of files) opened[group].push([file, await openingsOf(workspace, file)]);
  // Such a file shares so many positions with some partner that no shift could bring another closer.
  const settled = new Set<SiteFile>();
  function settle(file: SiteFile, openings: Openings, unmoved: number): void {
    if (ADVANTAGE * unmoved > [...openings.values()].reduce((sum, { length }) => sum + length, 0)) settled.add(file);
  }
  const pairs = opened[0].flatMap(([file, own]) =>
    opened[1].flatMap(([other, theirs]) => {
      if (settled.has(file) && settled.has(other)) return [];
      const contexts = [file, other].map(({ layout }) => layout?.statedContext);
      if (contexts[0] && contexts[1] && contexts[0] !== contexts[1]) return [];
      const [down, unmoved, up] = sharedPositions(workspace, own, theirs);
      settle(file, own, unmoved);
      settle(other, theirs, unmoved);
      return { files: up > down ? [other, file] : [file, other], unmoved, moved: Math.max(down, up) };
    }),
  );
  // Files of other contexts also lie one base apart, as in CCG, so each file answers only for its closest partner.
  pairs.sort((x, y) => Math.max(y.moved, ADVANTAGE * y.unmoved) - Math.max(x.moved, ADVANTAGE * x.unmoved));
  const closest = new Set(groups.flat().flatMap((file) => pairs.find(({ files }) => files.includes(file)) ?? []));
  return [...closest].flatMap(({ files, unmoved, moved }) => {
    if (moved < ADVANTAGE * unmoved + LEAST_EVIDENCE) return [];
    const [lower, higher] = files.map(({ name }) => name);
    const found = `${lower} seems to lie one base below ${higher}: their first rows share ${unmoved} positions, but ${moved} if it is moved up.`;
    const advice =
      "If it is counted from 0, give it the ‹--format› bismark-report-zero or methyldackel, or give ‹--zero-based›.";
    return [warning("shifted-positions", `${found} ${advice}`)];
  });
}
