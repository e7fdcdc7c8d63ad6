// Libraries that keep a pointer to what they are given. Each test makes the calls that the library's
// manual starts with, with no hints, on a host that checks.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { ref } from 'outrigger';
import { expect, test } from 'vitest';
import { bindFixture } from '../../harness/index.js';
import { findingsOf } from './findings.js';

const DEJAVU = '/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf';

test('OpenSSL reads from a memory BIO, digests, and compares', async () => {
  const headers = ['openssl/bio.h', 'openssl/crypto.h', 'openssl/evp.h'];
  const include = ['BIO_*', 'CRYPTO_memcmp', 'EVP_Digest*', 'EVP_MD_CTX_*', 'EVP_sha256'];
  const openssl = await bindFixture('openssl', { headers, library: 'crypto', include });
  const findings = await findingsOf(openssl, async (lib) => {
    const hello = Buffer.from('Hello World');
    for (const bio of [await lib.BIO_new_mem_buf(hello, -1), await lib.BIO_new_mem_buf(hello)]) {
      const read = Buffer.alloc(32);
      expect(read.toString('utf8', 0, await lib.BIO_read(bio, read, 32))).toBe('Hello World');
      await lib.BIO_free(bio);
    }

    const [context, digest] = [await lib.EVP_MD_CTX_new(), Buffer.alloc(32)];
    await lib.EVP_DigestInit_ex(context, await lib.EVP_sha256(), null);
    await lib.EVP_DigestUpdate(context, hello, hello.length);
    await lib.EVP_DigestFinal_ex(context, digest, ref(0));
    await lib.EVP_MD_CTX_free(context);
    expect(digest).toEqual(createHash('sha256').update(hello).digest());

    expect(await lib.CRYPTO_memcmp(hello, hello, hello.length)).toBe(0);
    expect(await lib.CRYPTO_memcmp(hello, Buffer.from('Hello world'))).not.toBe(0);
    await expect(lib.CRYPTO_memcmp(hello, Buffer.from('Hello'))).rejects.toMatchObject({ code: 'invalid_argument' });
  });
  expect(findings).toEqual([]);
});

test('FreeType renders a glyph of a face in memory', async () => {
  const freetype = await bindFixture('freetype', { headers: ['freetype/freetype.h'], pkgConfig: 'freetype2' });
  const findings = await findingsOf(freetype, async (lib) => {
    const [library, face, font] = [ref(), ref(), readFileSync(DEJAVU)];
    expect(await lib.FT_Init_FreeType(library)).toBe(0);
    expect(await lib.FT_New_Memory_Face(library.value, font, font.length, 0, face)).toBe(0);
    expect(await lib.FT_Set_Pixel_Sizes(face.value, 0, 100)).toBe(0);
    expect(await lib.FT_Load_Char(face.value, 'H'.charCodeAt(0), Number(freetype.FT_LOAD_RENDER))).toBe(0);
    expect(await face.value.family_name).toBe('DejaVu Sans');
    // The font's capitals are 1493 of its 2048 units high.
    expect((await face.value.glyph.$get('bitmap')).bitmap.rows).toBe(Math.round((100 * 1493) / 2048));
    await lib.FT_Done_FreeType(library.value);
  });
  expect(findings).toEqual([]);
});

test('FFTW runs a plan on its own memory and on $alloc memory, and warns of a copy', async () => {
  const fftw = await bindFixture('fftw', { headers: ['fftw3.h'], library: 'fftw3', include: ['fftw_*', 'FFTW_*'] });
  const warned = new Promise((resolve) => process.once('warning', resolve));
  const findings = await findingsOf(fftw, async (lib) => {
    const signal = [1, 0, 2, 0, 3, 0, 4, 0];
    const transform = async (input, output) => {
      const plan = await lib.fftw_plan_dft_1d(4, input, output, fftw.FFTW_FORWARD, fftw.FFTW_ESTIMATE);
      await input.$cast('double').$write(signal);
      await lib.fftw_execute(plan);
      await lib.fftw_destroy_plan(plan);
      expect([...(await output.$cast('double').$read(8))]).toEqual([10, 0, -2, 2, -2, 0, -2, -2]);
    };
    const own = [await lib.fftw_malloc(64), await lib.fftw_malloc(64)];
    await transform(...own);
    for (const memory of own) await lib.fftw_free(memory);
    await transform(await lib.$alloc('fftw_complex', 4), await lib.$alloc('fftw_complex', 4));

    const plan = await lib.fftw_plan_r2r_1d(2, [1, 2], new Float64Array(2), fftw.FFTW_R2HC, fftw.FFTW_ESTIMATE);
    await lib.fftw_execute(plan);
    await lib.fftw_destroy_plan(plan);
    expect((await warned).message).toMatch(/fftw_plan_r2r_1d kept its parameter out.*\$alloc/);
  });
  expect(findings).toEqual([]);
});

test('PCRE2 gives a group of a subject that it has kept', async () => {
  const options = { headers: ['pcre2.h'], library: 'pcre2-8', defines: ['PCRE2_CODE_UNIT_WIDTH=8'] };
  const pcre = await bindFixture('pcre2', options);
  const findings = await findingsOf(pcre, async (lib) => {
    const [pattern, subject] = [Buffer.from('(cat|dog)s'), Buffer.from('it rains cats')];
    const code = await lib.pcre2_compile_8(pattern, pcre.PCRE2_ZERO_TERMINATED, 0, ref(0), ref(0), null);
    const match = await lib.pcre2_match_data_create_from_pattern_8(code, null);
    expect(await lib.pcre2_match_8(code, subject, subject.length, 0, 0, match, null)).toBe(2);
    const [group, length] = [Buffer.alloc(16), ref(16)];
    expect(await lib.pcre2_substring_copy_bynumber_8(match, 1, group, length)).toBe(0);
    expect(group.toString('utf8', 0, Number(length.value))).toBe('cat');
    await lib.pcre2_match_data_free_8(match);
    await lib.pcre2_code_free_8(code);
  });
  expect(findings).toEqual([]);
});

test('GLib walks the matches of a string, and keeps what its containers are given', async () => {
  const include = ['g_regex_*', 'g_match_info_*', 'g_array_*', 'g_queue_*', 'g_free'];
  const functions = { g_match_info_fetch: { returns: { free: 'g_free' } } };
  const glib = await bindFixture('glib', { headers: ['glib.h'], pkgConfig: 'glib-2.0', include, functions });
  const findings = await findingsOf(glib, async (lib) => {
    const [regex, info, words] = [await lib.g_regex_new('[A-Z]+', 0, 0, null), ref(), []];
    await lib.g_regex_match(regex, 'the FIRST and the LAST', 0, info);
    for (; await lib.g_match_info_matches(info.value); await lib.g_match_info_next(info.value, null)) {
      words.push(await lib.g_match_info_fetch(info.value, 0));
    }
    expect(words).toEqual(['FIRST', 'LAST']);
    await lib.g_match_info_free(info.value);
    await lib.g_regex_unref(regex);

    const array = await lib.g_array_new(0, 0, 4);
    await lib.g_array_append_vals(array, Int32Array.of(7, 8, 9), 3);
    expect(await array.len).toBe(3);
    await lib.g_array_unref(array);

    const queue = await lib.g_queue_new();
    for (const value of [1, 2]) await lib.g_queue_push_nth(queue, Int32Array.of(value), 10);
    expect(await lib.g_queue_peek_head(queue).$cast('int').$get()).toBe(1);
    await lib.g_queue_free(queue);
  });
  expect(findings).toEqual([]);
});

test('RE2 matches, and fills pieces that point into the text', async () => {
  const re2 = await bindFixture('re2', { headers: ['re2/re2.h'], library: 're2', language: 'c++' });
  const findings = await findingsOf(re2, async ({ re2: { RE2, StringPiece } }) => {
    await using pattern = await RE2.new('(\\w+):(\\d+)');
    expect(await RE2.FullMatchN('ruby:1234', pattern, null, 0)).toBe(true);
    expect(await RE2.FullMatchN('ruby', pattern, null, 0)).toBe(false);
    const pieces = [await StringPiece.new(), await StringPiece.new(), await StringPiece.new()];
    expect(await pattern.Match('see ruby:1234', 0, 13, RE2.UNANCHORED, pieces, 3)).toBe(true);
    expect(await pattern.Match('another text', 0, 12, RE2.UNANCHORED, null, 0)).toBe(false);
    expect(await Promise.all(pieces.map((piece) => piece.as_string()))).toEqual(['ruby:1234', 'ruby', '1234']);
  });
  expect(findings).toEqual([]);
});
