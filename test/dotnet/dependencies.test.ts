import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { bindFixture, fixture, scratchDirectory, useClient } from '../harness/index.js';

let binding: Awaited<ReturnType<typeof bindFixture>>;
beforeAll(async () => {
  binding = await bindFixture('packaged', { project: fixture('dotnet/Packaged/Packaged.csproj') });
});
const client = useClient(() => binding);

test("a library has its own version of a package that the host uses, and none of the host's", async () => {
  const { Dependencies } = client.Packaged;
  expect(await Dependencies.ProtobufVersion()).toBe('3.22.0.0');
  // The first example in protobuf's guide to its encoding.
  expect(await Dependencies.Encode(150)).toEqual(Uint8Array.of(0x08, 0x96, 0x01));
  expect(await Dependencies.CanLoad('Grpc.Core.Status, Grpc.Core.Api')).toBe(false);
});

test("a package's native library and per-platform assembly are the ones that load", async () => {
  const { Dependencies } = client.Packaged;
  expect([await Dependencies.IsCompleteSql('SELECT 1;'), await Dependencies.IsCompleteSql('SELECT')]).toEqual([
    true,
    false,
  ]);
  expect(await Dependencies.DefaultBaudRate()).toBe(9600);
});

test("the application's folder is the library's", async () => {
  expect(await client.Packaged.Dependencies.IsBesideApplication('Packaged.dll')).toBe(true);
});

test('a dependency that has gone is named by the calls that need it, and the others work', async () => {
  const library = scratchDirectory();
  cpSync(join(binding.directory, 'assemblies'), library, {
    recursive: true,
    filter: (file) => !/e_sqlite3/.test(file),
  });
  rmSync(join(library, 'Google.Protobuf.dll'));
  await using lacking = await binding.launch({ library });
  const { Dependencies } = lacking.Packaged;
  const naming = (file: string) => ({ code: 'unavailable', message: expect.stringContaining(file) });
  await expect(Dependencies.Encode(1)).rejects.toMatchObject(naming('Google.Protobuf'));
  await expect(Dependencies.IsCompleteSql('')).rejects.toMatchObject(naming('e_sqlite3'));
  expect(await Dependencies.DefaultBaudRate()).toBe(9600);
});

test.runIf(process.platform === 'linux')('a native library that lacks one of the system names that one', async () => {
  const library = scratchDirectory();
  cpSync(join(binding.directory, 'assemblies'), library, { recursive: true });
  const asset = join(library, 'libe_sqlite3.so');
  writeFileSync(asset, readFileSync(asset, 'latin1').replaceAll('libc.so.6', 'libq.so.6'), 'latin1');
  await using lacking = await binding.launch({ library });
  await expect(lacking.Packaged.Dependencies.IsCompleteSql('')).rejects.toMatchObject({
    code: 'unavailable',
    message: expect.stringMatching(/libe_sqlite3\.so does not load: libq\.so\.6: .* Install/),
  });
});

test("a dependency's extension methods for its own types are bound", async () => {
  const message = await client.Packaged.Dependencies.Boxed(150);
  expect(await message.ToByteArray()).toEqual(Uint8Array.of(0x08, 0x96, 0x01));
});
