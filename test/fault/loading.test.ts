import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { buildDotnet, buildNative } from '../fixtures/conformance/build.js';
import { dotnet, hosts, native, useBinding, windowsHosts } from '../fixtures/conformance/index.js';
import { compileDll, compileLibrary, fixture, run, scratchDirectory } from '../harness/index.js';

const refusal = (launching) => launching.then((client) => client.$close()).catch((error) => error);

function expectNamed(error, file: string, cause: RegExp) {
  expect(error).toMatchObject({ code: 'unavailable', message: expect.stringContaining(file) });
  expect(error.message).toMatch(cause);
}

describe.runIf(hosts.includes(native))('a native library that cannot be used is named, with the cause', () => {
  const binding = useBinding(native);
  const values = fixture('conformance/native/values.c');

  test('when it is missing', async () => {
    const library = join(scratchDirectory(), 'libabsent.so');
    expectNamed(await refusal(binding.launch({ library })), library, /no such file|not exist|not found|missing/i);
  });

  test('when a dependency is missing', async () => {
    const gone = await compileLibrary('gone', [values], ['-Wl,-soname,libgone.so']);
    const library = await compileLibrary('needy', [values], ['-Wl,--no-as-needed', gone]);
    rmSync(gone);
    expectNamed(await refusal(binding.launch({ library })), library, /libgone\.so/);
  });

  test('when it is built for another processor', async () => {
    const bytes = readFileSync(await buildNative());
    const [E_MACHINE, EM_RISCV] = [18, 243];
    bytes.writeUInt16LE(EM_RISCV, E_MACHINE);
    const library = join(scratchDirectory(), 'libforeign.so');
    writeFileSync(library, bytes);
    expectNamed(await refusal(binding.launch({ library })), library, /processor|built for/i);
  });

  test('when it lacks a symbol, which only fails the calls that need it', async () => {
    await using client = await binding.launch({ library: await compileLibrary('partial', [values]) });
    expectNamed(await client.Version().catch((error) => error), 'libpartial.so', /Version/);
    expect(await client.Add(1, 2)).toBe(3);
  });

  test('when the wrapper to run its host under is missing', async () => {
    expectNamed(await refusal(binding.launch({ command: ['no-such-wrapper'] })), 'no-such-wrapper', /cannot be run/);
  });
});

describe.each(hosts.filter(({ windows }) => windows))(
  'a $name DLL that cannot be used is named, with the cause',
  (host) => {
    const binding = useBinding(host);
    const values = fixture('conformance/native/values.c');
    const runtime = host.name;

    test('when it is missing', async () => {
      const library = join(scratchDirectory(), 'absent.dll');
      expectNamed(
        await refusal(binding.launch({ library })),
        'absent.dll',
        /no such file|not exist|not found|missing/i,
      );
    });

    test('when a dependency is missing', async () => {
      const gone = await compileDll('gone', [values], { runtime });
      const library = await compileDll('needy', [fixture('conformance/needy.c'), gone], { runtime });
      rmSync(gone);
      expectNamed(await refusal(binding.launch({ library })), 'needy.dll', /gone\.dll/);
    });

    test('when it is built for the other width', async () => {
      const library = await windowsHosts.find((other) => other !== host).build();
      expectNamed(await refusal(binding.launch({ library })), 'conformance1.dll', /32-bit|64-bit/);
    });

    test('when it lacks a symbol, which only fails the calls that need it', async () => {
      await using client = await binding.launch({ library: await compileDll('partial', [values], { runtime }) });
      expectNamed(await client.Version().catch((error) => error), 'partial.dll', /Version/);
      expect(await client.Add(1, 2)).toBe(3);
    });

    test('when the wrapper to run its host under is missing', async () => {
      expectNamed(await refusal(binding.launch({ command: ['no-such-wrapper'] })), 'no-such-wrapper', /cannot be run/);
    });
  },
);

describe.runIf(hosts.includes(dotnet))('an assembly that cannot be used is named, with the cause', () => {
  const binding = useBinding(dotnet);

  /** Builds an assembly called Conformance from this source, in a folder of its own. */
  async function buildImpostor(source: string, flags: string[] = []) {
    const folder = scratchDirectory();
    writeFileSync(join(folder, 'Conformance.csproj'), readFileSync(fixture('conformance/dotnet/Conformance.csproj')));
    writeFileSync(join(folder, 'Library.cs'), source);
    const built = await run('dotnet', [
      'build',
      folder,
      '--disable-build-servers',
      '-o',
      join(folder, 'out'),
      ...flags,
    ]);
    expect(built.code, built.stdout).toBe(0);
    return join(folder, 'out');
  }

  test('when it is missing', async () => {
    const library = scratchDirectory();
    expectNamed(
      await refusal(binding.launch({ library })),
      'Conformance.dll',
      /no such file|not exist|not found|missing/i,
    );
  });

  test('when it is built for another processor', async () => {
    const bytes = readFileSync(await buildDotnet());
    const [machineOffset, ARM64, AMD64] = [bytes.readUInt32LE(0x3c) + 4, 0xaa64, 0x8664];
    bytes.writeUInt16LE(process.arch === 'arm64' ? AMD64 : ARM64, machineOffset);
    const library = scratchDirectory();
    writeFileSync(join(library, 'Conformance.dll'), bytes);
    expectNamed(await refusal(binding.launch({ library })), 'Conformance.dll', /processor|architecture|built for/i);
  });

  test('when it lacks a member or a native dependency, which only fails the calls that need it', async () => {
    const library = await buildImpostor(`
      namespace Conformance;
      public static class Library {
        public static int Add(int a, int b) => a + b;
        [System.Runtime.InteropServices.DllImport("gone")] public static extern int GetState();
      }`);
    await using client = await binding.launch({ library });
    const api = dotnet.api(client);
    expectNamed(await api.Version().catch((error) => error), 'Conformance', /Version/);
    await expect(api.GetState()).rejects.toThrow(/gone/);
    expect(await api.Add(1, 2)).toBe(3);
  });
});
