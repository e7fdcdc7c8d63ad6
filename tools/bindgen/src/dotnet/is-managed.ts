import { readFileSync } from 'node:fs';

const PE32_PLUS = 0x20b;
const CLI_DIRECTORY = 14;

/** Whether a file is a .NET assembly: a PE image whose data directories include a CLI header. */
export function isManaged(path: string): boolean {
  const image = readFileSync(path);
  if (image.length < 0x40 || image.toString('latin1', 0, 2) !== 'MZ') return false;
  const optionalHeader = image.readUInt32LE(0x3c) + 24;
  if (optionalHeader + 256 > image.length) return false;
  const directories = optionalHeader + (image.readUInt16LE(optionalHeader) === PE32_PLUS ? 112 : 96);
  return image.readUInt32LE(directories + CLI_DIRECTORY * 8) !== 0;
}
