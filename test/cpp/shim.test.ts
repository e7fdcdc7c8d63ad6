import { appendFileSync, cpSync, existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { bind } from '#bindgen';
import { bindFixture, fixture, runCli, scratchDirectory, useClient } from '../harness/index.js';
import { bindHeader } from './bind-header.js';

describe('a header with flaws', () => {
  let binding: Awaited<ReturnType<typeof bindHeader>>;
  beforeAll(async () => {
    binding = await bindHeader('flawed');
  });
  const client = useClient(() => binding);

  test('each is skipped with its reason, and the rest binds', async () => {
    expect(Object.fromEntries(binding.report.skipped.map(({ name, reason }) => [name, reason]))).toEqual({
      'flawed::never_defined': expect.stringMatching(/does not link.*never_defined\(int\)/),
      'flawed::calls_undefined': expect.stringMatching(/does not link.*never_defined\(int\)/),
      'flawed::Unfinished::missing': expect.stringMatching(/does not link.*Unfinished::missing\(\)/),
      'flawed::Page::Page(const char*)': expect.stringMatching(/does not link/),
      'flawed::ambiguous(int)': expect.stringMatching(/does not compile.*is ambiguous/),
      'flawed::Unfinished::member_pointer': expect.stringMatching(/Unfinished::\* is not supported/),
    });
    const { fine, ambiguous, Unfinished } = client.flawed;
    expect([await fine(), await ambiguous(1, 2), await Unfinished.new().present()]).toEqual([42, 3, 7]);
  });

  test('a function whose conversions do not build still takes handles', async () => {
    expect(await client.flawed.number_of(client.flawed.Page.new(12))).toBe(12);
    await expect(client.flawed.number_of('title')).rejects.toMatchObject({ code: 'invalid_argument' });
  });
});

describe('building', () => {
  /** Binds a copy of a header, and gives the progress messages. */
  async function bindIn(baseDirectory: string, options: object = {}) {
    if (!existsSync(join(baseDirectory, 'flawed.h')))
      cpSync(fixture('cpp', 'flawed.h'), join(baseDirectory, 'flawed.h'));
    const messages: string[] = [];
    const settings = { baseDirectory, progress: (message: string) => messages.push(message) };
    const { skipped } = await bind('lib', { headers: ['flawed.h'], language: 'c++', ...options }, settings);
    return { skipped, progress: messages.join('\n') };
  }

  test('a build shows progress, and is only repeated when something changes', async () => {
    const folder = scratchDirectory();
    const first = await bindIn(folder);
    expect(first.progress).toMatch(/compiling the shim: \d+ functions.*0\/1 units.*1\/1 units.*linking the shim/s);
    const again = await bindIn(folder);
    expect(again.progress).not.toMatch(/compiling|linking/);
    expect(again.skipped).toEqual(first.skipped);
    const header = join(folder, 'flawed.h');
    writeFileSync(header, readFileSync(header, 'utf8').replace('42', '43'));
    expect((await bindIn(folder)).progress).toMatch(/compiling/);
    appendFileSync(join(folder, 'bindings/lib/shim/libshim.so'), 'damage');
    expect((await bindIn(folder)).progress).toMatch(/compiling/);
  });

  test('two builds in different folders give the same bytes', async () => {
    const folders = [scratchDirectory(), scratchDirectory()];
    await Promise.all(folders.map((folder) => bindIn(folder)));
    const [one, other] = folders.map((folder) => readFileSync(join(folder, 'bindings/lib/shim/libshim.so')));
    expect(one.equals(other)).toBe(true);
  });

  test.each([
    [{ compiler: 'no-such-compiler' }, /"no-such-compiler" could not be run.*Install a C\+\+ compiler/],
    [{ instantiations: ['flawed::Nothing<int>'] }, /"flawed::Nothing<int>" is no class or function.*Nothing/],
  ])('%o is an error that says what to do', async (options, message) => {
    await expect(bindIn(scratchDirectory(), options)).rejects.toThrow(message);
  });
});

describe("C's inline functions and macros", () => {
  let binding: Awaited<ReturnType<typeof bindHeader>>;
  beforeAll(async () => {
    const macros = {
      SQUARE: { params: ['double'], returns: 'double' },
      WIDTH: { params: ['const struct span *'], returns: 'int' },
      RESET: {},
    };
    binding = await bindHeader('inline', { language: 'c', macros });
  });
  const client = useClient(() => binding);

  test('they are callable, and share the static variables of their header', async () => {
    expect([await client.next(), await client.next(), await client.peek()]).toEqual([1, 2, 2]);
    await client.RESET();
    expect([await client.peek(), await client.SQUARE(1.5), await client.sum(Uint8Array.of(1, 2))]).toEqual([
      0, 2.25, 3,
    ]);
    expect(await client.WIDTH(await client.widen({ from: 1, to: 2 }, 3))).toBe(7);
    expect(await client.twice((n) => n * 3, 2)).toBe(18);
    client.$leaves({ callbacks: 1 });
  });

  test('one that needs a missing function is skipped', () => {
    const skipped = { name: 'needs_missing', reason: expect.stringMatching(/does not link.*not_exported/) };
    expect(binding.report.skipped).toContainEqual(skipped);
  });

  test("a hint that does not fit its macro is an error with the compiler's reason", async () => {
    const options = {
      headers: [fixture('cpp', 'inline.h')],
      macros: { BROKEN: { params: ['struct span'], returns: 'int' } },
    };
    await expect(bindFixture('cpp-broken-macro', options)).rejects.toThrow(/macros.BROKEN.*no_such_field/);
  });

  test("zlib's deflateInit, hinted, starts a stream", async () => {
    const macros = { deflateInit: { params: ['z_streamp', 'int'], returns: 'int' } };
    const { launch, directory, Z_OK } = await bindFixture('cpp-zlib', { headers: ['zlib.h'], library: 'z', macros });
    expect(readFileSync(join(directory, 'shim/shim.c'), 'utf8')).toContain('deflateInit(');
    await using zlib = await launch();
    await using stream = await zlib.$alloc('z_stream');
    expect([await zlib.deflateInit(stream, 9), await zlib.deflateEnd(stream)]).toEqual([Z_OK, Z_OK]);
  });

  test('with no compiler, the rest of a C library still binds', async () => {
    const cwd = scratchDirectory();
    writeFileSync(join(cwd, 'mixed.h'), 'const char *zlibVersion(void);\nstatic inline int one(void) { return 1; }\n');
    const env = { ...process.env, CC: join(cwd, 'no-such-compiler') };
    const { stdout } = await runCli(['bind', 'mixed', '--header', 'mixed.h', '--library', 'z', '--json'], { cwd, env });
    expect(JSON.parse(stdout)).toMatchObject({
      bound: 1,
      skipped: [{ name: 'one', reason: expect.stringMatching(/C compiler/) }],
    });
  });
});
