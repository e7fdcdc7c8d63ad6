import { expect, test } from 'vitest';
import { readHeader } from './read-header.js';

/** Each case is a parameter list, and what must be inferred from it. */
async function expectInferences(cases: [parameters: string, ...inferred: string[]][]) {
  const declarations = cases.map(([parameters], index) => `int f${index}(${parameters});`);
  const { inferences } = await readHeader(
    `typedef struct { int x; } point; struct opaque;\n${declarations.join('\n')}`,
  );
  expect(cases.map(([parameters], index) => [parameters, ...inferences[`f${index}`]])).toEqual(cases);
}

test('a length leaves the signature where it has one reading', () =>
  expectInferences([
    ['const void *buf, size_t len', 'len is the length of buf'],
    ['const char *s, int len, int last', 'len is the length of s'],
    ['const char *zSql, int nByte', 'nByte is the length of zSql'],
    ['const double *values, int n', 'n is the length of values'],
    ['const point *points, size_t count', 'count is the length of points'],
    ['const char *const *names, size_t n', 'n is the length of names'],
    ['size_t input_size, const uint8_t *input_buffer', 'input_size is the length of input_buffer'],
    ['int num_points, const point *points', 'num_points is the length of points'],
    ['const uint8_t *dictionary, unsigned dictLength', 'dictLength is the length of dictionary'],
    ['const uint8_t *key, const uint8_t *data, size_t len', 'len is the length of data'],
    ['const char *name, const uint8_t *data, size_t size', 'size is the length of data'],
    ['void *ctx, const void *data, size_t len', 'len is the length of data'],
    ['const void *, size_t', 'arg1 is the length of arg0'],
    ['const int *a1, int len1, const int *a2, int len2', 'len1 is the length of a1', 'len2 is the length of a2'],
    ['void (*log)(const char *text, size_t length)', 'in log, length is the length of text'],
  ]));

test('a length that the caller must still give is checked against the memory', () =>
  expectInferences([
    ['char *buf, size_t size', 'buf has room for size'],
    ['char *s, size_t maxlen', 's has room for maxlen'],
    ['double *out, int n', 'out has room for n'],
    ['uint8_t *dest, size_t *destLen', 'dest has room for destLen'],
    ['char *dest, int destCapacity, int *destLength', 'dest has room for destCapacity'],
    ['const void *ptr, size_t size, size_t count', 'ptr has room for size × count'],
    ['void *dest, const void *src, size_t n', 'dest has room for n', 'src has room for n'],
    ['const double *a, const double *b, size_t n', 'a has room for n', 'b has room for n'],
    ['double *total, const double *values, size_t n', 'values has room for n'],
  ]));

test('nothing is inferred where an integer may mean something else', () =>
  expectInferences([
    ['const char *path, long length'],
    ['const char *font, int size'],
    ['const char *s, int count'],
    ['const char *s, int n'],
    ['const char *a, const char *b, size_t n'],
    ['wchar_t *wide, const char *s, size_t n'],
    ['const uint8_t *chunk_name, uint32_t length'],
    ['const point *address, unsigned size'],
    ['const point *p, int n'],
    ['const struct opaque *items, size_t count'],
    ['const double *x, int n, int stride'],
    ['const float *matrix, int n, int m'],
    ['const uint8_t *pixels, int width, int height'],
    ['long *result, int n'],
    ['void *user, size_t size'],
    ['const void *, int'],
    ['unsigned short *pszPath'],
    ['char *buf, unsigned short *szBuf'],
  ]));

test('the size given to a reallocation is not checked against the old block', async () => {
  const { inferences } = await readHeader('void *f_realloc(void *ptr, size_t size);');
  expect(inferences.f_realloc).toEqual([]);
});

test('a hint overrules a guess', async () => {
  const { signatures } = await readHeader('int f(const uint8_t *buf, size_t len);', {
    functions: { f: { params: { buf: 'pointer' } } },
  });
  expect(signatures.f).toBe('(buf: const uint8*, len: uint64): int32');
});
