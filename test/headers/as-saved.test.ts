import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { expect, test } from 'vitest';
import { typeCheck } from '../harness/index.js';
import { bindIn, project, readHeader, stubLibrary } from './read-header.js';

const part = `/** Größe in mm – “exact”. */
typedef struct { int width; /**< Breite */ } size;
`;

const header = `#include "part.h"
#define UNIT \\
  "µm" // Einheit

/**
 * Measures a café.
 * Costs 5 €.
 */
API int CALL f(size value, int (CALL *done)(int code));

static inline int twice(int n) { return 2 * n; }
`;

const plain = (text: string) => text.replace('API ', '').replaceAll('CALL ', '');
const utf16 = (text: string) => Buffer.from(text, 'utf16le');
const WINDOWS_1252 = { '–': '\x96', '“': '\x93', '”': '\x94', '€': '\x80' };

const forms: Record<string, (text: string) => string | Buffer> = {
  'a byte-order mark': (text) => `\ufeff${plain(text)}`,
  CRLF: (text) => plain(text).replaceAll('\n', '\r\n'),
  'UTF-16': (text) => utf16(`\ufeff${plain(text).replaceAll('\n', '\r\n')}`),
  'UTF-16 with no mark': (text) => utf16(plain(text)),
  'big-endian UTF-16': (text) => utf16(`\ufeff${plain(text)}`).swap16(),
  'Windows-1252': (text) =>
    Buffer.from(
      plain(text).replace(/[–“”€]/g, (sign) => WINDOWS_1252[sign]),
      'latin1',
    ),
  'Windows decorations': (text) => text.replace('API', '__declspec(dllimport)').replaceAll('CALL', '__stdcall'),
};

async function bindSaved(save: (text: string) => string | Buffer, at = 'include') {
  const folder = project({ [`${at}/lib.h`]: save(header), [`${at}/part.h`]: save(part) });
  const library = await stubLibrary(folder, ['f']);
  const { contract, typings, names } = await bindIn(folder, { headers: [`${at}/lib.h`], library });
  return { contract, typings, names };
}

let reference: Awaited<ReturnType<typeof bindSaved>>;
async function expectReference(saved: object) {
  reference ??= await bindSaved(plain);
  expect(reference.names).toEqual(['f', 'twice']);
  for (const text of ['Größe in mm – “exact”.', 'Costs 5 €.', 'Breite', 'µm'])
    expect(reference.typings).toContain(text);
  expect(saved).toEqual(reference);
}

test.each(Object.keys(forms))('headers saved with %s give the same binding', async (form) => {
  await expectReference(await bindSaved(forms[form]));
});

test('a Shift JIS comment that ends in the byte of a backslash does not hide the next line', async () => {
  const folder = project({ 'lib.h': Buffer.from('// \x95\x5c\r\nint f(void);\r\n', 'latin1') });
  const { names } = await bindIn(folder, { headers: ['lib.h'], library: await stubLibrary(folder, ['f']) });
  expect(names).toEqual(['f']);
});

test('a path with spaces and accents gives the same binding', async () => {
  await expectReference(await bindSaved(plain, "Program Files (x86)/Société d'été"));
});

test('keywords as names, and comments that would end a comment, give valid output', async () => {
  const { directory, typings } = await readHeader(`
    // Ends early */ export const injected = 1; /*
    int f(int class, int function, int new, int this, int await);
    struct delete { int in, constructor, __proto__, then; };
    enum typeof_ { null, let, launch, Promise };
    typedef struct { int x; } string;
    struct delete f_make(string number);
    #define export "*/ \${1} \` \\\\"`);
  const source = "import * as lib from 'BINDING'; (await lib.launch()).f(1, 2, 3, 4, 5);";
  expect(await typeCheck(directory, source)).toBe('');
  expect(typings).toContain('Ends early');
  const module = await import(pathToFileURL(join(directory, 'index.js')).href);
  expect(module).toMatchObject({ null_: 0, let_: 1, launch_: 2, export_: `*/ \${1} \` \\` });
  expect(module).not.toHaveProperty('injected');
});
