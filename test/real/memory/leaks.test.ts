// Libraries whose results are the caller's to free. Each runs as it is, and then with the hints that `check` gives.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bindFixture, scratchDirectory } from '../../harness/index.js';
import { findingsOf } from './findings.js';

/** Gives the hints of the first run, after showing that a run with them is clean. */
async function hintsThatMend(name: string, options: object, use: (lib) => Promise<void>) {
  const findings = await findingsOf(await bindFixture(name, options), use);
  const functions = Object.assign({}, ...findings.map(({ hint }) => hint.functions));
  expect(await findingsOf(await bindFixture(`${name}-hinted`, { ...options, functions }), use)).toEqual([]);
  return functions;
}

test('GEOS reads, buffers and writes a geometry', async () => {
  const hints = await hintsThatMend('geos', { headers: ['geos_c.h'], library: 'geos_c' }, async (lib) => {
    await lib.initGEOS(null, null);
    const [reader, writer] = [await lib.GEOSWKTReader_create(), await lib.GEOSWKTWriter_create()];
    const point = await lib.GEOSWKTReader_read(reader, 'POINT(1 1)');
    await lib.GEOSWKTWriter_setTrim(writer, 1);
    expect(await lib.GEOSWKTWriter_write(writer, point)).toBe('POINT (1 1)');
    // With one segment to a quadrant, the buffer is a square with a diagonal of 2.
    const area = new Float64Array(1);
    await lib.GEOSArea(await lib.GEOSBuffer(point, 1, 1), area);
    expect(area[0]).toBeCloseTo(2);

    const [sequence, size] = [await lib.GEOSCoordSeq_copyFromBuffer([1, 2, 3, 4], 2, 0, 0), new Uint32Array(1)];
    await lib.GEOSCoordSeq_getSize(sequence, size);
    expect(size[0]).toBe(2);

    await lib.GEOSCoordSeq_destroy(sequence);
    await lib.GEOSGeom_destroy(point);
    await lib.GEOSWKTReader_destroy(reader);
    await lib.GEOSWKTWriter_destroy(writer);
  });
  expect(hints).toEqual({
    GEOSBuffer: { returns: { free: 'GEOSGeom_destroy' } },
    GEOSWKTWriter_write: { returns: { free: 'GEOSFree' } },
  });
});

const PDF = `%PDF-1.4
1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj
2 0 obj <</Type/Pages/Kids[3 0 R]/Count 1>> endobj
3 0 obj <</Type/Page/Parent 2 0 R/MediaBox[0 0 200 100]>> endobj
trailer <</Root 1 0 R>>
%%EOF`;

test('poppler loads a document and one of its pages', async () => {
  const file = join(scratchDirectory(), 'one-page.pdf');
  writeFileSync(file, PDF);
  const options = { headers: ['poppler-document.h', 'poppler-page.h'], pkgConfig: 'poppler-cpp', language: 'c++' };
  const hints = await hintsThatMend('poppler', options, async ({ poppler }) => {
    await using document = await poppler.document.load_from_file(file);
    expect(await document.pages()).toBe(1);
    await using page = await document.create_page(0);
    expect(await page.page_rect().width()).toBe(200);
  });
  expect(hints).toEqual({
    'poppler::document::load_from_file': { returns: 'owned' },
    'poppler::document::create_page': { returns: 'owned' },
  });
});
