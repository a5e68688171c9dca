// Each worker writes its blocks as small Parquet files. The caller joins their row groups under one footer.
import { parquetMetadata, type RowGroup } from "hyparquet";
import { ByteWriter, ParquetWriter, schemaFromColumnData } from "hyparquet-writer";
import { type ColumnType, type ParquetField, widerType } from "../../io/output/column-types.js";
import { outputNames } from "../../io/output/row-writer.js";
import { ColumnWriter } from "../../io/parquet/column-writer.js";
import type { BlockBatch } from "../../io/table/batch.js";
import type { StoredType } from "../../io/table/types.js";
import type { Job } from "../analyses/analysis.js";
import { prepare } from "../run.js";
import type { JobReader } from "../worker/job-reader.js";
import type { OutputPlan } from "../worker/messages.js";
import type { OutputWriter } from "./output.js";
import { rowSelector } from "./selection.js";
import { addedNames, resultColumns } from "./table.js";

const MAGIC_BYTES = 4;
const NOTHING = new Uint8Array();
const SITE_TEXTS = ["chr", "strand", "context", "modification", "alleles", "name"];

/** All shards must get one schema, so the values of one may decide next to nothing. */
function typeInShard({ table, test, origins, places, samples }: Job, column: number, found: ColumnType): StoredType {
  if (samples) return SITE_TEXTS.includes(table.columns[column]) ? "STRING" : "INT64";
  const hasLists = test === "hardy-weinberg" && (origins.length === 1 || table.columns[column].endsWith("_CTS"));
  if (origins.includes(column)) return hasLists ? "STRING" : "DOUBLE";
  return column === places.position && found !== "DOUBLE" && found !== "STRING" ? "INT64" : "STRING";
}

/** A pass over the table, since a type must fit every row. Names and chromosomes are text even if all are numbers. */
async function inputTypes(job: Job): Promise<StoredType[]> {
  const { table, places, run } = job;
  const known = table.columns.map(
    (_, j): ColumnType => (table.types?.[j] || j === places.name || j === places.chromosome ? "STRING" : undefined),
  );
  let types = known;
  if (known.includes(undefined)) {
    for await (const own of prepare<ColumnType[]>(table, "columnTypes", known, "Finding types", run))
      types = types.map((type, j) => widerType(type, own[j]));
  }
  return types.map((type, j) => table.types?.[j] ?? (run.isOnePass ? typeInShard(job, j, type) : (type ?? "STRING")));
}

/** Readers such as DuckDB ignore the case of names. */
export async function parquetFields(job: Job, extra?: object): Promise<ParquetField[]> {
  const { table, annotationTypes = {} } = job;
  const [types, added] = [await inputTypes(job), addedNames(job, extra)];
  const inLowerCase = new Set(added.map((name) => name.toLowerCase()));
  const taken = new Set<string>();
  return outputNames(table.columns, added).map((given, j): ParquetField => {
    let name = j < types.length && inLowerCase.has(given.toLowerCase()) ? `${given}_input` : given;
    while (taken.has(name.toLowerCase())) name += "_again";
    taken.add(name.toLowerCase());
    const type = types[j] ?? (name === "rejected" ? "BOOLEAN" : (annotationTypes[name] ?? "DOUBLE"));
    return { name, type, isStated: table.types?.[j] !== undefined };
  });
}

function openFile(writer: ByteWriter, fields: ParquetField[]): ParquetWriter {
  const columnData = fields.map(({ name, type }) => ({ name, type: type === "DATE" ? "INT32" : type, data: [] }));
  const schema = schemaFromColumnData({ columnData });
  for (const [j, { type }] of fields.entries()) if (type === "DATE") schema[j + 1].converted_type = type;
  return new ParquetWriter({ writer, schema, statisticsTruncateLength: Infinity });
}

export function parquetWriter(
  { test, layout, origins, settings, batch: { scanner } }: JobReader,
  plan: OutputPlan,
): OutputWriter {
  const { fields = [] } = plan;
  const select = rowSelector(plan);
  const columnsOf = resultColumns(test);
  const columns = fields.map((field) => new ColumnWriter(scanner, field));
  // In a shard, 1e-400 does not make the column of p-values text.
  const pColumn =
    "scale" in settings && settings.scale === "p" && fields[origins[0]].type === "DOUBLE" ? origins[0] : -1;
  const writer = new ByteWriter();
  return {
    rows(decided) {
      const { batch, effects, results, logP, extra } = decided;
      const selected = select(decided);
      if (selected && !selected.includes(1)) return NOTHING;
      const added = [...effects(), ...columnsOf(results(), logP), ...extra, ...(decided.annotations?.() ?? [])];
      for (const [j, column] of columns.entries()) {
        if (j === pColumn && logP)
          column.addResult(
            { values: (decided.columns as { p: Float64Array }).p, logs: logP() },
            batch.length,
            selected,
          );
        else if (j < layout.columns.length) column.addInput(batch as BlockBatch, j, selected);
        else column.addResult(added[j - layout.columns.length], batch.length, selected);
      }
      return NOTHING;
    },
    endBlock() {
      const rows = BigInt(columns[0].rows);
      if (rows === 0n) return NOTHING;
      [writer.offset, writer.index] = [0, 0];
      const file = openFile(writer, fields);
      const chunks = columns.map((column) => column.write(writer));
      file.num_rows = rows;
      file.row_groups.push({
        columns: chunks,
        num_rows: rows,
        total_byte_size: chunks.reduce((sum, { meta_data: own }) => sum + (own?.total_uncompressed_size ?? 0n), 0n),
        total_compressed_size: BigInt(writer.offset - MAGIC_BYTES),
      } as ParquetWriter["row_groups"][0]);
      file.finish();
      return writer.getBytes();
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
    this.footer = openFile(this.writer, fields);
  }

  start = (): Uint8Array => new Uint8Array(this.writer.getBuffer(), 0, MAGIC_BYTES);

  add(block: Uint8Array): Uint8Array {
    if (block.length === 0) return block;
    const footerBytes = 8 + new DataView(block.buffer, block.byteOffset).getUint32(block.length - 8, true);
    const [group] = parquetMetadata(block.slice(-footerBytes).buffer).row_groups;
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
