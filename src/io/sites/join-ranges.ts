// From some ranges of every file to a block of joined sites. Any thread can do this for any ranges.
import { DiscreteFdrError } from "../../core/errors.js";
import { type Kernels, text } from "../../core/wasm/generated/text.js";
import { type Region, updated, type Workspace } from "../../core/wasm/workspace.js";
import { ByteList, recycle, takeBytes } from "../buffers.js";
import { packColumns } from "../table/column-table.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { TableBlock } from "../table/types.js";
import { mergedCodes } from "./merge-strands.js";
import type { SiteFilters } from "./options.js";
import { loadPiece, SITE_WORDS } from "./pieces.js";
import type { Range, RangeTask } from "./ranges.js";
import { modificationTag, STRANDS, type Vocabulary } from "./vocabulary.js";

export const PLACE_COLUMNS = ["chr", "position", "strand", "context", "modification"];

/** What `joinRange` returns, unless it is the number of a file. */
const [DONE, BATCH_FULL] = [-1, -2];
/** Not a power of two, at which a row's cells would all compete for one set of the cache. */
const STRIDE = BATCH_ROWS - 8;
/** The statistics start with three losses for each group and the near misses, and end with each file's repeats. */
export const FIRST_REPEAT = 7;

/** What the command asks of a join, beyond the options of `joinSites`. */
export interface JoinRules {
  /** A sample with more reads at a site has none there. */
  maxCoverage?: number;
  mergeStrands?: boolean;
}

/** What is the same for all ranges of a join. */
export interface JoinPlan extends JoinRules {
  /** Each file's counts are added to its sample's, and a site needs both groups. */
  files: { name: string; group: number; sample: number }[];
  samples: number;
  filters: SiteFilters;
  /** It has every text of the files and the filters. */
  vocabulary: Vocabulary;
}

export interface JoinedBlock {
  block: Omit<TableBlock, "firstLine">;
  statistics: Uint32Array;
  /** For each sample: its covered sites, their methylated reads and all their reads. */
  sampleSums: number[];
}

/** Bisulfite files name no modification. They match the chosen one, or else 5mC, or else modkit's "any on C". */
export const standInsOf = ({ modification }: SiteFilters): string[] =>
  modification === "." ? ["m", "C"] : [modification, modification];

/** Gives the samples' sums. */
function usePlan(workspace: Workspace<Kernels>, plan: JoinPlan): Region<BigUint64Array> {
  const { keep } = workspace;
  const { files, samples, filters, vocabulary, maxCoverage = Number.MAX_SAFE_INTEGER } = plan;
  const [groupOf, sampleOf] = (["group", "sample"] as const).map((key) => Int32Array.from(files, (file) => file[key]));
  const isWanted = Uint8Array.from(vocabulary.contexts, (name) => Number(filters.contexts.includes(name)));
  const [chosen, first, second] = [filters.modification, ...standInsOf(filters)].map((code) =>
    modificationTag(vocabulary, code),
  );
  const sums = keep.useFiles(files.length, groupOf, sampleOf, samples, first, second);
  keep.useSiteFilters(filters.contexts.length > 0, isWanted, chosen, filters.minCoverage, maxCoverage);
  return workspace.region(BigUint64Array, sums, 3 * samples);
}

/** The sites of all files end to end, with where each file's start and end. */
function loadRange(
  workspace: Workspace<Kernels>,
  { pieces }: Range,
  bytes: Uint8Array,
  { vocabulary, mergeStrands }: JoinPlan,
): [sites: Region<Uint32Array>, starts: Int32Array, ends: Int32Array] {
  const sites = workspace.reserve(Uint32Array, SITE_WORDS * pieces.flat().reduce((sum, { rows }) => sum + rows, 0));
  const bounds = new Int32Array(pieces.length + 1);
  for (const [file, list] of pieces.entries()) {
    bounds[file + 1] = bounds[file];
    for (const piece of list) {
      const own = bytes.subarray(piece.offset, piece.offset + piece.length);
      loadPiece(workspace, piece, own, vocabulary, sites.from(SITE_WORDS * bounds[file + 1]));
      bounds[file + 1] += piece.rows;
    }
    const own = sites.from(SITE_WORDS * bounds[file]);
    if (mergeStrands) workspace.call.mergeStrands(own, bounds[file + 1] - bounds[file], ...mergedCodes(vocabulary));
  }
  return [sites, bounds.slice(0, -1), bounds.slice(1)];
}

function conflict(name: string, chromosome: string, position: number): DiscreteFdrError {
  const found = `${name} lists the site ${chromosome}:${position} twice, with different counts.`;
  const advice =
    "If it is several files in one, give those as replicates. If it has several motifs, choose one with --context.";
  return new DiscreteFdrError("duplicate-site", `${found} ${advice}`);
}

export function joinRanges({ plan, task }: { plan: JoinPlan; task: RangeTask }): JoinedBlock {
  const { files, vocabulary } = plan;
  const chromosomes = [...new Set(task.ranges.map(({ chromosome }) => chromosome))];
  const width = PLACE_COLUMNS.length + 2 * plan.samples;
  return text.run((workspace) => {
    const { call } = workspace;
    const packed = new ByteList(takeBytes(task.bytes.length));
    const batchRows: number[] = [];
    const columns = workspace.reserve(Float64Array, width * STRIDE);
    const statistics = workspace.hold(new Uint32Array(FIRST_REPEAT + files.length));
    const flush = (): void => {
      const rows = call.joinedRows();
      if (rows > 0) packed.append(packColumns(workspace, columns, STRIDE, width, rows));
      if (rows > 0) batchRows.push(rows);
      call.beginJoinedBatch(columns, STRIDE, statistics);
    };
    const sampleSums = usePlan(workspace, plan);
    call.beginJoinedBatch(columns, STRIDE, statistics);
    let code = 0;
    for (const range of task.ranges) {
      if (chromosomes[code] !== range.chromosome) code++;
      workspace.scoped(() => {
        const [sites, cursors, ends] = loadRange(workspace, range, task.bytes, plan);
        const advance = (): number => call.joinRange(sites, updated(cursors), ends, code, range.from, range.to);
        let outcome = advance();
        for (; outcome === BATCH_FULL; outcome = advance()) flush();
        if (outcome === DONE) return;
        throw conflict(files[outcome].name, range.chromosome, sites.view()[SITE_WORDS * cursors[outcome]]);
      });
    }
    flush();
    recycle(task.bytes);
    const labels = [chromosomes, undefined, STRANDS, vocabulary.contexts, vocabulary.modifications];
    return {
      block: { bytes: packed.bytes, progress: task.progress, batchRows, labels },
      statistics: statistics.view().slice(),
      sampleSums: Array.from(sampleSums.view(), Number),
    };
  });
}
