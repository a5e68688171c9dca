import { DiscreteFdrError, type Warning, warning } from "../../core/errors.js";
import { byFirstBytes, type Chunks, hasBytes } from "./chunks.js";
import { mendUtf8, transcode, wideEncoding } from "./encoding.js";
import { gunzip, isGzip } from "./gunzip.js";
import { type Meter, type Source, storedChunks } from "./source.js";
import { isZstd, unzstd } from "./unzstd.js";

const SAVE_AS_TEXT = "Save the table as CSV or tab-separated text.";
const UNPACK = "Unpack it first; of compressed files, only gzip and zstd are read directly.";

const OTHER_FILES: [signature: string, kind: string, advice: string][] = [
  ["PK\x03\x04", "a compressed workbook or zip archive", "Unpack it first."],
  ["\xd0\xcf\x11\xe0", "an Excel workbook in the old .xls format, or one with a password", "Save it as .xlsx or CSV."],
  ["BZh91AY", "compressed with bzip2", UNPACK],
  ["\xfd7zXZ", "compressed with xz", UNPACK],
  ["\x28\xb5\x2f\xfd", "compressed twice", "Unpack it once."],
  ["\x1f\x8b", "compressed twice", "Unpack it once."],
  ["PAR1\x15", "a compressed Parquet file", "Unpack it first."],
  ["BAM\x01", "a BAM file", "It holds reads, which must be counted first."],
  ["%PDF-", "a PDF file", SAVE_AS_TEXT],
  ["\xff\xfe\0\0", "UTF-32 text", "Save it as UTF-8."],
  ["\0\0\xfe\xff", "UTF-32 text", "Save it as UTF-8."],
];

function refuseOtherFiles(name: string, start: Uint8Array): void {
  const other = OTHER_FILES.find(([signature]) => hasBytes(start, signature));
  if (other) throw new DiscreteFdrError("unsupported-file", `${name} is ${other[1]}. ${other[2]}`);
  const controls = start.subarray(0, 1024).filter((byte) => byte < 9 || (byte > 13 && byte < 27)).length;
  if (controls > 1 + Math.min(start.length, 1024) / 32 && !wideEncoding(start)) {
    throw new DiscreteFdrError("unsupported-file", `${name} is a binary file, not a table. ${SAVE_AS_TEXT}`);
  }
}

export const isCompressed = (start: Uint8Array): boolean => isGzip(start) || isZstd(start);

/** The file's text as UTF-8, inflated and decoded. */
export function textChunks(
  source: Source,
  encoding: string | undefined,
  warn: (warning: Warning) => void,
  meter?: Meter,
): Chunks {
  const { name } = source;
  const inflated = byFirstBytes(storedChunks(source, meter), (start, all) =>
    isGzip(start) ? gunzip(source, start, all) : isZstd(start) ? unzstd(name, all) : all,
  );
  return byFirstBytes(inflated, (start, all) => {
    refuseOtherFiles(name, start);
    const known = encoding ?? wideEncoding(start);
    if (known) return transcode(name, all, known);
    const message = `${name} is not UTF-8 and was read as Windows-1252. If names look wrong, give ‹--encoding›.`;
    return mendUtf8(all, () => warn(warning("assumed-encoding", message)), source.isAscii);
  });
}
