import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { scratchDirectory } from '../../harness/index.js';
import { onWindows } from '../../harness/windows.js';
import { bindSharpSvn, sharpSvnBuild } from '../sharpsvn.js';

let binding: object;
beforeAll(async () => {
  binding = await bindSharpSvn();
  // The first launch builds the host.
  await (await binding.launch(onWindows)).$close();
});

/** Launches the binding on a copy of its assemblies that `spoil` has changed, and gives the error's message. */
async function failure(spoil: (folder: string, assembly: string) => void) {
  const library = scratchDirectory();
  cpSync(join(binding.directory, 'assemblies'), library, { recursive: true });
  spoil(library, join(library, 'SharpSvn.dll'));
  const error = await binding.launch({ ...onWindows, library }).catch((reason) => reason);
  expect(error.code).toBe('unavailable');
  return error.message;
}

test('a missing ijwhost.dll is named', async () => {
  expect(await failure((folder) => rmSync(join(folder, 'Ijwhost.dll')))).toContain(
    'SharpSvn.dll needs ijwhost.dll beside it',
  );
});

test('a missing C++ runtime is named, with where to get it', async () => {
  const message = await failure((_, assembly) => {
    writeFileSync(
      assembly,
      readFileSync(assembly, 'latin1').replace(/VCRUNTIME140\.dll/gi, 'VCRUNTIME990.dll'),
      'latin1',
    );
  });
  expect(message).toMatch(/needs VCRUNTIME990\.dll.*Visual C\+\+ Redistributable for x64/);
});

test('a 32-bit assembly in the 64-bit host asks for the other host', async () => {
  const message = await failure((_, assembly) => cpSync(sharpSvnBuild('win-x86', 'net6.0'), assembly));
  expect(message).toMatch(/built for x86 \(32-bit\), and this host for x64 \(64-bit\).*runtime: 'win-x86'/);
});

test('a build for .NET Framework alone is explained', async () => {
  const message = await failure((_, assembly) => cpSync(sharpSvnBuild('win-x64', 'net46'), assembly));
  expect(message).toMatch(/built only for \.NET Framework.*\/clr:netcore/);
});
