export { crc32 } from "./crc";
export { readNumbers, writeNumbers } from "./numbers";
