// Each worker writes its blocks as small Parquet files. The caller joins their row groups under one footer.
import { parquetMetadata, type RowGroup } from "hyparquet";
import { ByteWriter, ParquetWriter, parquetWriteBuffer, schemaFromColumnData } from "hyparquet-writer";
import type { AddedColumn } from "../../io/output/added-columns.js";
import { type ColumnType, widerType } from "../../io/output/column-types.js";
import { outputNames } from "../../io/output/row-writer.js";
import type { Batch } from "../../io/table/types.js";
import type { Job } from "../analyses/analysis.js";
import { prepare } from "../run.js";
import type { JobReader } from "../worker/job-reader.js";
import type { OutputPlan, ParquetField } from "../worker/messages.js";
import type { OutputWriter } from "./output.js";
import { rowSelector } from "./selection.js";
import { addedNames, resultColumns } from "./table.js";

type Cell = number | bigint | boolean | string | null;

const MAGIC_BYTES = 4;
const NOTHING = new Uint8Array();
const FROM_NUMBER = { INT32: Number, INT64: BigInt, DOUBLE: Number, BOOLEAN: Boolean, STRING: String };

/** A pass over the table, since a type must fit every row. Names and chromosomes are text even if all are numbers. */
export async function parquetFields(job: Job, extra?: object): Promise<ParquetField[]> {
  const { table, places, settings, run, annotationTypes } = job;
  const known = table.columns.map(
    (_, j): ColumnType => (j === places.name || j === places.chromosome ? "STRING" : undefined),
  );
  let types = known;
  for await (const own of prepare<ColumnType[]>(table, [settings.job, "columnTypes"], known, "Finding types", run))
    types = types.map((type, j) => widerType(type, own[j]));
  const taken = new Set<string>();
  return outputNames(table.columns, addedNames(job, extra)).map((given, j): ParquetField => {
    let name = given;
    while (taken.has(name)) name += "_again";
    taken.add(name);
    return {
      name,
      type:
        j < types.length
          ? (types[j] ?? "STRING")
          : name === "rejected"
            ? "BOOLEAN"
            : (annotationTypes?.[name] ?? "DOUBLE"),
    };
  });
}

function cellReader(
  batch: Batch,
  column: number,
  type: ParquetField["type"],
  added?: AddedColumn,
): (row: number) => Cell {
  if (added && "labels" in added) return (row) => (added.values[row] === 0 ? null : added.labels[added.values[row]]);
  if (type === "STRING") {
    const { codes, labels } = batch.labels(column);
    return (row) => labels[codes[row]];
  }
  // The least double stands for all that are smaller, since 0 would claim certainty.
  if (added && "logs" in added)
    return (row) =>
      Number.isNaN(added.values[row])
        ? null
        : added.values[row] || Number(added.logs[row] > -Infinity) * Number.MIN_VALUE;
  const values = added ?? batch.numbers(column);
  return (row) => (Number.isNaN(values[row]) ? null : FROM_NUMBER[type](values[row]));
}

export function parquetWriter({ test, layout }: JobReader, plan: OutputPlan): OutputWriter {
  const { fields = [] } = plan;
  const select = rowSelector(plan);
  const columnsOf = resultColumns(test);
  const columnData = fields.map((field) => ({ ...field, data: [] as Cell[], offsetIndex: false }));
  return {
    rows(decided) {
      const { batch, effects, results, logP, extra } = decided;
      const selected = select(decided);
      const added = [...effects(), ...columnsOf(results(), logP), ...extra, ...(decided.annotations?.() ?? [])];
      for (const [j, { type, data }] of columnData.entries()) {
        const cellOf = cellReader(batch, j, type, added[j - layout.columns.length]);
        for (let row = 0; row < batch.length; row++) if (!selected || selected[row]) data.push(cellOf(row));
      }
      return NOTHING;
    },
    endBlock() {
      if (columnData[0].data.length === 0) return NOTHING;
      const file = parquetWriteBuffer({ columnData, rowGroupSize: Infinity, statisticsTruncateLength: Infinity });
      for (const column of columnData) column.data = [];
      return new Uint8Array(file);
    },
  };
}

function moveRowGroup({ columns }: RowGroup, distance: bigint): void {
  for (const chunk of columns) {
    chunk.file_offset += distance;
    if (!chunk.meta_data) continue;
    chunk.meta_data.data_page_offset += distance;
    if (chunk.meta_data.dictionary_page_offset) chunk.meta_data.dictionary_page_offset += distance;
  }
}

/** The bytes of the whole file: its start, what it takes of each block's file, and its end. */
export class ParquetFile {
  private readonly writer = new ByteWriter();
  private readonly footer: ParquetWriter;
  private bodyBytes = 0;

  constructor(fields: ParquetField[]) {
    const schema = schemaFromColumnData({ columnData: fields.map((field) => ({ ...field, data: [] })) });
    this.footer = new ParquetWriter({ writer: this.writer, schema, statisticsTruncateLength: Infinity });
  }

  start = (): Uint8Array => new Uint8Array(this.writer.getBuffer(), 0, MAGIC_BYTES);

  add(block: Uint8Array): Uint8Array {
    if (block.length === 0) return block;
    const [group] = parquetMetadata(block.slice().buffer).row_groups;
    moveRowGroup(group, BigInt(this.bodyBytes));
    this.footer.row_groups.push(group as ParquetWriter["row_groups"][0]);
    this.footer.num_rows += group.num_rows;
    const body = block.subarray(MAGIC_BYTES, MAGIC_BYTES + Number(group.total_compressed_size));
    this.bodyBytes += body.length;
    return body;
  }

  end(): Uint8Array {
    this.footer.finish();
    return new Uint8Array(this.writer.getBuffer(), MAGIC_BYTES);
  }
}
