import { closeSync, existsSync, openSync, readFileSync, readSync } from 'node:fs';

/** An ELF program names its loader, and the symbol versions that it needs, within this many bytes of its start. */
const HEADER_BYTES = 64 * 1024;

/** Whether this system can start a program. One built for glibc runs neither on musl nor on an older glibc. */
export function fitsThisSystem(program: string): boolean {
  const header = headerOf(program);
  const loader = /\/[\w./-]+\/ld-[\w.-]+/.exec(header)?.[0];
  if (loader === undefined) return true;
  if (!existsSync(loader)) return false;
  const installed = /release version 2\.(\d+)/.exec(readFileSync(loader, 'latin1'))?.[1];
  const needed = [...header.matchAll(/GLIBC_2\.(\d+)/g)].map(([, minor]) => Number(minor));
  return installed === undefined || needed.every((minor) => minor <= Number(installed));
}

function headerOf(program: string): string {
  const header = Buffer.alloc(HEADER_BYTES);
  const file = openSync(program, 'r');
  try {
    return header.toString('latin1', 0, readSync(file, header));
  } finally {
    closeSync(file);
  }
}
