import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { fitsThisSystem } from './native-host-fit.js';

/** A copy of the system's shell, with one of the names in it changed. */
function shellWith(pattern: RegExp, replacement: string): string {
  const folder = mkdtempSync(join(tmpdir(), 'outrigger-fit-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, 'sh'), readFileSync('/bin/sh', 'latin1').replace(pattern, replacement), 'latin1');
  return join(folder, 'sh');
}

test("one of the system's own programs fits", () => {
  expect(fitsThisSystem('/bin/sh')).toBe(true);
});

test('a program whose loader is missing does not fit', () => {
  expect(fitsThisSystem(shellWith(/ld-linux/, 'ld-other'))).toBe(false);
});

test('a program for a later glibc does not fit', () => {
  expect(fitsThisSystem(shellWith(/GLIBC_2\.\d\d/, 'GLIBC_2.99'))).toBe(false);
});
