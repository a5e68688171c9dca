// From a range of every file to a block of joined sites for each contrast. Any thread can do this for any range.

import { DiscreteFdrError } from "../../core/errors.js";
import { type Kernels, text } from "../../core/wasm/generated/text.js";
import type { Workspace } from "../../core/wasm/workspace.js";
import { ByteList, takeBytes } from "../buffers.js";
import { blockRows, packColumns } from "../table/column-table.js";
import { BATCH_ROWS } from "../table/scanner.js";
import type { TableBlock } from "../table/types.js";
import { FIRST_SAMPLE_SUM } from "./join-statistics.js";
import { mergedCodes } from "./merge-strands.js";
import type { SiteFilters } from "./options.js";
import { holdPieces } from "./pieces.js";
import { CHROMOSOME_UNIT, type JoinRange } from "./ranges.js";
import { modificationTag, STRANDS, type Vocabulary } from "./vocabulary.js";

export const PLACE_COLUMNS = ["chr", "position", "strand", "context", "modification"];

/** Not a power of two, at which a row's cells would all compete for one set of the cache. */
const STRIDE = BATCH_ROWS + 8;

/** What is the same for all ranges of a join. */
export interface JoinPlan {
  /** Each file's counts are added to its sample's. */
  files: { name: string; sample: number }[];
  /** For each contrast, the group of every sample: 0, 1, or −1 if it takes no part. */
  contrasts: number[][];
  /** For each contrast: whether any two samples are enough for a site. */
  takeAnyTwo: boolean[];
  filters: SiteFilters;
  /** It has every text of the files and the filters. */
  vocabulary: Vocabulary;
}

export interface JoinedRange {
  contrasts: { block: TableBlock; statistics: Float64Array }[];
  /** For each file, the rows that repeat an earlier one. */
  repeats: Float64Array;
}

/** Bisulfite files name no modification. They match the chosen one, or else 5mC, or else modkit's "any on C". */
export const standInsOf = ({ modification }: SiteFilters): string[] =>
  modification === "." ? ["m", "C"] : [modification, modification];

/** Gathers the sites that one contrast can use, batch after batch. */
function contrastBatches(
  workspace: Workspace<Kernels>,
  labels: number[],
  takesAnyTwo: boolean,
  packed: ByteList,
): { add(joined: number): void; end(): Pick<TableBlock, "bytes" | "batchRows"> & { statistics: Float64Array } } {
  const compared = labels.filter((group) => group >= 0).length;
  const width = PLACE_COLUMNS.length + 2 * compared;
  const groups = workspace.hold(Int32Array.from(labels));
  const columns = workspace.reserve(Float64Array, width * STRIDE);
  const statistics = workspace.hold(new Float64Array(FIRST_SAMPLE_SUM + 3 * compared));
  const batchRows: number[] = [];
  let rows = 0;
  function flush(): void {
    packed.append(packColumns(workspace, columns, STRIDE, width, rows));
    batchRows.push(rows);
    rows = 0;
  }
  return {
    add(joined) {
      if (rows > 0 && rows + joined > blockRows(width)) flush();
      rows += workspace.call.filterJoined(groups, takesAnyTwo, columns.from(rows), STRIDE, statistics);
    },
    end() {
      if (rows > 0) flush();
      return { bytes: packed.bytes, batchRows, statistics: statistics.view().slice() };
    },
  };
}

function conflict(name: string, { chromosomes }: JoinRange, key: number): DiscreteFdrError {
  const place = `${chromosomes[Math.floor(key / CHROMOSOME_UNIT)]}:${key % CHROMOSOME_UNIT}`;
  const advice =
    "If it is several files in one, give those as replicates. If it has several motifs, choose one with ‹--context›. Of a VCF, join the records with bcftools norm -m+any.";
  return new DiscreteFdrError(
    "duplicate-site",
    `${name} lists the site ${place} twice, with different counts. ${advice}`,
  );
}

export function joinRange({ plan, range }: { plan: JoinPlan; range: JoinRange }): JoinedRange {
  const { files, contrasts, filters, vocabulary } = plan;
  return text.run((workspace) => {
    const { call, keep } = workspace;
    const { bytes, rows } = range.pieces;
    const ends = holdPieces(workspace, range.pieces, vocabulary);
    keep.reserveSites(rows);
    const [ofContext, ofModification] = filters.mergeStrands ? mergedCodes(vocabulary) : [null, null];
    keep.useMergedStrands(ofContext, ofModification);
    const isWanted = Uint8Array.from(vocabulary.contexts, (name) => Number(filters.contexts.includes(name)));
    const [chosen, first, second] = [filters.modification, ...standInsOf(filters)].map((code) =>
      modificationTag(vocabulary, code),
    );
    const repeats = workspace.hold(new Float64Array(files.length));
    const sampleOf = Int32Array.from(files, ({ sample }) => sample);
    keep.useFiles(files.length, sampleOf, ends, range.from, range.to, repeats, contrasts[0].length, first, second);
    keep.useSiteFilters(filters.contexts.length > 0, isWanted, chosen, filters.minCoverage, filters.maxCoverage);

    // The pieces are in the workspace now, so their buffer can take the first contrast's rows back to the caller.
    const gatherers = contrasts.map((groups, i) =>
      contrastBatches(workspace, groups, plan.takeAnyTwo[i], new ByteList(i === 0 ? bytes : takeBytes(3 * rows))),
    );
    for (let joined = call.joinNext(); joined !== 0; joined = call.joinNext()) {
      if (joined < 0) throw conflict(files[-1 - joined].name, range, call.conflictKey());
      for (const gatherer of gatherers) gatherer.add(joined);
    }
    const labels = [range.chromosomes, undefined, STRANDS, vocabulary.contexts, vocabulary.modifications];
    const found = gatherers.map((gatherer) => {
      const { statistics, ...block } = gatherer.end();
      return { block: { ...block, labels, progress: range.progress }, statistics };
    });
    return { contrasts: found, repeats: repeats.view().slice() };
  });
}
