import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { Contract, locateHost } from '#client';
import { onWindows } from '../../harness/windows.js';

const I386 = 0x14c;

test('a 32-bit binding gets a host that is a 32-bit program', async () => {
  const contract = Contract.fromPartial({ library: { $case: 'dotnet', value: { runtime: 'win-x86' } } });
  const program = readFileSync((await locateHost(contract, onWindows)).argv.at(-1));
  expect(program.readUInt16LE(program.readUInt32LE(0x3c) + 4)).toBe(I386);
}, 600_000);
