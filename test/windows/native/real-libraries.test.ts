import { createHash } from 'node:crypto';
import { deflateSync, inflateSync } from 'node:zlib';
import { ref } from 'outrigger';
import { beforeAll, describe, expect, test } from 'vitest';
import { loadContract, readWindowsModule } from '#client';
import { bindFixture, onWindows, run, typeCheck, windowsRuntimes } from '../../harness/index.js';
import { realLibraries, TRIPLES } from './real-libraries.js';

/** A white page of 100 by 100 points, whose lower left quarter is red. */
const PDF = Buffer.from(`%PDF-1.4
1 0 obj << /Type /Catalog /Pages 2 0 R >> endobj
2 0 obj << /Type /Pages /Kids [3 0 R] /Count 1 >> endobj
3 0 obj << /Type /Page /Parent 2 0 R /MediaBox [0 0 100 100] /Contents 4 0 R >> endobj
4 0 obj << /Length 23 >> stream
1 0 0 rg 0 0 50 50 re f
endstream endobj
trailer << /Root 1 0 R >>
%%EOF`);

/** A DLL's exported names and imported DLLs, as objdump sees them. */
async function dump(runtime: string, library: string) {
  const { stdout } = await run(`${TRIPLES[runtime]}-objdump`, ['-p', library]);
  const table = stdout.split('[Ordinal/Name Pointer] Table')[1].split(/\r?\n\r?\n/)[0];
  return {
    exports: Array.from(table.matchAll(/^\s*\[ *\d+\].* (\S+)\r?$/gm), ([, name]) => name),
    imports: Array.from(stdout.matchAll(/DLL Name: (\S+)/g), ([, name]) => name),
  };
}

/** The names that are followed by a parenthesis in the headers, as MinGW's preprocessor sees them. */
async function declaredIn(runtime: string, headers: string[]) {
  const includes = headers.slice(0, -1).flatMap((header) => ['-include', header]);
  const { stdout } = await run(`${TRIPLES[runtime]}-gcc`, ['-E', '-P', ...includes, '-x', 'c', headers.at(-1)]);
  return new Set(stdout.match(/\w+(?=\s*\()/g));
}

describe.each(windowsRuntimes)('on %s, with no config', (runtime) => {
  const libraries = {};
  beforeAll(async () => {
    for (const [name, find] of Object.entries(realLibraries)) {
      const options = await find(runtime);
      libraries[name] = { options, binding: await bindFixture(`${name}-${runtime}`, options) };
    }
  });

  test.each([
    { name: 'zlib', abi: 'gnu' },
    { name: 'sqlite', abi: 'microsoft' },
    { name: 'pdfium', abi: 'microsoft' },
  ])('98% of $name is bound, the rest has reasons, and the typings compile', async ({ name, abi }) => {
    const { options, binding } = libraries[name];
    const { exports, imports } = await dump(runtime, options.library);
    const module = readWindowsModule(options.library);
    expect(module.exports.map((each) => each.name).sort()).toEqual(exports.toSorted());
    expect(module.imports.filter(({ isDelayed }) => !isDelayed).map(({ library }) => library)).toEqual(imports);
    expect(module.abi).toBe(abi);

    const declared = await declaredIn(runtime, options.headers);
    const expected = exports.map((each) => each.replace(/^_(.+)@\d+$/, '$1')).filter((each) => declared.has(each));
    const bound = new Set(loadContract(binding.directory).members.map((member) => member.name));
    const missing = expected.filter((each) => !bound.has(each));
    console.log(`${name} on ${runtime}: ${expected.length - missing.length} of ${expected.length} bound`, missing);
    expect(expected.length).toBeGreaterThan(60);
    expect(missing.length / expected.length).toBeLessThanOrEqual(0.02);
    expect(binding.report.skipped.map((each) => each.name)).toEqual(expect.arrayContaining(missing));
    expect(binding.report.warnings).toEqual([]);
    expect(await typeCheck(binding.directory)).toBe('');
  });

  test("Node's zlib inflates what the DLL compressed, and the DLL reads Node's", async () => {
    const { launch, Z_OK } = libraries.zlib.binding;
    await using zlib = await launch(onWindows);
    const text = Buffer.from(Array.from({ length: 20_000 }, (_, index) => `line ${index ** 2 % 9973}\n`).join(''));
    expect(await zlib.crc32(0, Buffer.from('123456789'))).toBe(0xcbf43926);

    const packed = new Uint8Array(await zlib.compressBound(text.length));
    const size = ref(packed.length);
    expect(await zlib.compress(packed, size, text)).toBe(Z_OK);
    expect(inflateSync(packed.subarray(0, size.value)).equals(text)).toBe(true);
    const unpacked = Buffer.alloc(text.length);
    expect(await zlib.uncompress(unpacked, ref(unpacked.length), deflateSync(text))).toBe(Z_OK);
    expect(unpacked.equals(text)).toBe(true);

    // zlib refuses a z_stream whose size is not the one that it was compiled with.
    await using stream = await zlib.$alloc('z_stream');
    expect([await zlib.deflateInit(stream, 6), await zlib.deflateEnd(stream)]).toEqual([Z_OK, Z_OK]);
  });

  test('SQLite runs a SQL function written in TypeScript', async () => {
    const { launch, SQLITE_OK, SQLITE_UTF8, SQLITE_TRANSIENT } = libraries.sqlite.binding;
    await using sqlite = await launch(onWindows);
    const db = ref();
    expect(await sqlite.sqlite3_open(':memory:', db)).toBe(SQLITE_OK);
    const describeSides = async (context, count, values) => {
      const sides = await Promise.all((await values.$read(count)).map((value) => sqlite.sqlite3_value_double(value)));
      await sqlite.sqlite3_result_text(context, `📐 ${Math.hypot(...sides)}`, -1, SQLITE_TRANSIENT);
    };
    await sqlite.sqlite3_create_function(db.value, 'longest', 2, SQLITE_UTF8, null, describeSides, null, null);
    const rows = [];
    const collect = async (_, count, values) => {
      rows.push(await values.$read(count));
      return 0;
    };
    const sql = 'SELECT longest(3, 4), upper(longest(5, 12)), 1 << 40';
    expect(await sqlite.sqlite3_exec(db.value, sql, collect, null, null)).toBe(SQLITE_OK);
    expect(rows).toEqual([['📐 5', '📐 13', '1099511627776']]);
    expect(await sqlite.sqlite3_close(db.value)).toBe(SQLITE_OK);
  });

  test('PDFium renders a page to bytes', async () => {
    await using pdfium = await libraries.pdfium.binding.launch(onWindows);
    await pdfium.FPDF_InitLibrary();
    // PDFium goes on reading the document's memory.
    await using memory = await pdfium.$alloc('uint8', PDF.length);
    await memory.$write(PDF);
    const document = await pdfium.FPDF_LoadMemDocument(memory, null);
    const page = await pdfium.FPDF_LoadPage(document, 0);
    expect(await pdfium.FPDF_GetPageWidthF(page)).toBe(100);
    const bitmap = await pdfium.FPDFBitmap_Create(100, 100, 1);
    await pdfium.FPDFBitmap_FillRect(bitmap, 0, 0, 100, 100, 0xffffffff);
    await pdfium.FPDF_RenderPageBitmap(bitmap, page, 0, 0, 100, 100, 0, 0);
    const pixels = await pdfium
      .FPDFBitmap_GetBuffer(bitmap)
      .$cast('uint8')
      .$read(100 * 100 * 4);

    // Rows run from the top, and a pixel is blue, green, red and alpha.
    const isRed = (index: number) => index % 100 < 50 && index >= 50 * 100;
    const expected = Array.from({ length: 100 * 100 }, (_, index) =>
      isRed(index) ? [0, 0, 255, 255] : [255, 255, 255, 255],
    );
    expect(Buffer.from(expected.flat()).equals(pixels)).toBe(true);
    await pdfium.FPDFBitmap_Destroy(bitmap);
    await pdfium.FPDF_ClosePage(page);
    await pdfium.FPDF_CloseDocument(document);
  });

  test('kernel32 calls an enumeration callback, and goes by the names of its manual', async () => {
    const binding = await bindFixture(`kernel-${runtime}`, { headers: ['windows.h'], library: 'kernel32', runtime });
    expect(binding.report.bound).toBeGreaterThan(1000);
    await using kernel = await binding.launch(onWindows);
    const pages = [];
    const collect = async (name) => pages.push(await name.$text());
    expect(await kernel.EnumSystemCodePagesW(collect, binding.CP_INSTALLED)).toBe(1);
    expect(pages).toEqual(expect.arrayContaining(['437', '932', '1252']));

    expect([await kernel.lstrlen('four'), await kernel.lstrlenW('a😀')]).toEqual([4, 3]);
    expect(binding.INVALID_HANDLE_VALUE).toBe(-1n);
    // That handle asks for memory which no file lies behind.
    const mapping = await kernel.CreateFileMapping(
      binding.INVALID_HANDLE_VALUE,
      null,
      binding.PAGE_READWRITE,
      0,
      4096,
      null,
    );
    expect(await kernel.CloseHandle(mapping)).toBe(1);
  });

  test('advapi32 has the constants and aliases of a header that it shares with another DLL', async () => {
    const binding = await bindFixture(`crypt-${runtime}`, { headers: ['windows.h'], library: 'advapi32', runtime });
    const { PROV_RSA_FULL, CRYPT_VERIFYCONTEXT, CALG_MD5, HP_HASHVAL } = binding;
    await using crypt = await binding.launch(onWindows);
    const [provider, hash, digest] = [ref(0), ref(0), Buffer.alloc(16)];
    await crypt.CryptAcquireContext(provider, null, null, PROV_RSA_FULL, CRYPT_VERIFYCONTEXT);
    await crypt.CryptCreateHash(provider.value, CALG_MD5, 0, 0, hash);
    await crypt.CryptHashData(hash.value, Buffer.from('abc'), 3, 0);
    await crypt.CryptGetHashParam(hash.value, HP_HASHVAL, digest, ref(16), 0);
    expect(digest).toEqual(createHash('md5').update('abc').digest());
  });
});
