// Our own Windows headers are checked against MinGW's, which are the reference here.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { Primitive } from '#client';
import { bindFixture, onWindows, root, run, windowsRuntimes } from '../../harness/index.js';
import { bindIn, project } from '../../headers/read-header.js';

const include = join(root, 'tools/bindgen/include');
const INCLUDES = 'stdint.h limits.h errno.h stdio.h stdlib.h time.h uchar.h sys/types.h windows.h tchar.h'
  .split(' ')
  .map((name) => `#include <${name}>\n`)
  .join('');

/** Binds copies of our headers. They then count as a library's own, so all that is in them is bound. */
function ourDefinitions(runtime: string, abi: string) {
  const copies = ['windows', 'c'].flatMap((name) =>
    readdirSync(join(include, name), { recursive: true })
      .filter((file) => file.endsWith('.h'))
      .map((file) => [file, readFileSync(join(include, name, file))]),
  );
  return bindIn(project({ 'lib.h': INCLUDES, ...Object.fromEntries(copies) }), {
    headers: ['lib.h'],
    includeDirs: ['.'],
    windowsHeaders: 'built-in',
    runtime,
    abi,
  });
}

/** C assertions of each size, offset, signedness and integer constant in a contract. */
function assertionsFor({ contract, constants }) {
  const claims: string[] = [];
  for (const { name, type } of contract.aliases) {
    const { $case, value } = contract.types[type].kind;
    if ($case === 'classType' && value.layout && value.name === name) {
      const spelled = value.symbol;
      claims.push(`sizeof(${spelled}) == ${value.layout.size}`, `_Alignof(${spelled}) == ${value.layout.alignment}`);
      claims.push(...value.fields.map((field) => `offsetof(${spelled}, ${field.name}) == ${field.bitOffset / 8n}`));
    }
    const integer = $case === 'primitive' && /^(U?)INT(\d+)$/.exec(Primitive[value]);
    if (integer && /^[A-Z_]|_t$/.test(name)) {
      claims.push(`sizeof(${name}) * 8 == ${integer[2]}`, `((${name})-1 > 0) == ${integer[1] ? 1 : 0}`);
    }
  }
  for (const [name, value] of Object.entries(constants)) {
    if (Number.isInteger(value)) claims.push(`${name} == ${value}LL`);
  }
  return claims;
}

test.each(windowsRuntimes)("our definitions for %s have the sizes, offsets and values of MinGW's", async (runtime) => {
  const claims = assertionsFor(await ourDefinitions(runtime, 'gnu'));
  expect(claims.length).toBeGreaterThan(400);
  const source = INCLUDES + claims.map((claim) => `_Static_assert(${claim}, "${claim}");\n`).join('');
  const compiler = `${runtime === 'win-x86' ? 'i686' : 'x86_64'}-w64-mingw32-gcc`;
  const { stderr } = await run(compiler, ['-fsyntax-only', '-w', 'claims.c'], { cwd: project({ 'claims.c': source }) });
  expect(stderr).toBe('');
});

test.each(windowsRuntimes)(
  "Microsoft's types on %s are the same with MinGW's headers as with ours",
  async (runtime) => {
    const folder = project({
      'lib.h': `${INCLUDES}
      typedef struct { char a; time_t b; int_fast16_t c; char d; long double e; VARIANT f; BITMAPFILEHEADER g; } mixed;
      #define SIZE_OF_MIXED ((int)sizeof(mixed))
      #if _MSC_VER >= 1900 && !defined(__GNUC__) && !defined(__MINGW32__)
      #define IS_MICROSOFT 1
      #endif`,
    });
    for (const windowsHeaders of ['mingw', 'built-in']) {
      const { constants } = await bindIn(folder, { headers: ['lib.h'], runtime, windowsHeaders });
      expect(constants).toEqual({ SIZE_OF_MIXED: runtime === 'win-x86' ? 64 : 72, IS_MICROSOFT: 1 });
    }
  },
);

test('windows.h with kernel32 gives what kernel32 exports, with its constants', async () => {
  const binding = await bindFixture('kernel', { headers: ['windows.h'], library: 'kernel32', runtime: 'win-x86' });
  expect(binding).toMatchObject({ MAX_PATH: 260, GENERIC_READ: 0x80000000, ERROR_ACCESS_DENIED: 5, CP_UTF8: 65001 });
  expect(binding).toMatchObject({ OPEN_EXISTING: 3, INVALID_HANDLE_VALUE: -1n });
  expect(binding).not.toHaveProperty('WM_PAINT');
  await using kernel = await binding.launch(onWindows);
  expect(await kernel.lstrlenW('four')).toBe(4);
  expect(await kernel.MulDiv(6, 70, 10)).toBe(42);
  expect(kernel.MessageBoxW).toBeUndefined();
});
