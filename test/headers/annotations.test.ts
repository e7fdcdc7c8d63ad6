import { expect, test } from 'vitest';
import { runCli } from '../harness/index.js';
import { readHeader } from './read-header.js';

const TYPES = `
  typedef struct { int x; } point;
  typedef struct { DWORD cbSize; int x; } sized;
  typedef struct device device;
  #define SERIAL_LENGTH 12
`;

/** What `bind` makes of each parameter list, with these hints for them all. */
function bindEach(lists: string[], params?: object) {
  const declarations = lists.map((parameters, index) => `int WINAPI f${index}(${parameters});`);
  return readHeader(TYPES + declarations.join('\n'), params ? { functions: { 'f*': { params } } } : {});
}

/** A signature with its types written out, so that those of two contracts can be compared. */
function spelled({ types, members }, name: string) {
  const expand = (value) =>
    JSON.parse(
      JSON.stringify(value, (_, each) => (typeof each === 'bigint' ? `${each}` : each)),
      (key, each) => (['type', 'target', 'element', 'result'].includes(key) ? expand(types[each].kind) : each),
    );
  return expand(members.find((member) => member.name === name).signature);
}

const withoutAnnotations = (text: string) => text.replace(/\b_\w+(\((?:[^()]|\([^()]*\))*\))?/g, '');

/** Each annotated parameter list must bind as the bare one does with the hints beside it. */
async function expectAsHints(cases: [parameters: string, hints: object][]) {
  const annotated = await bindEach(cases.map(([parameters]) => parameters));
  const bare = cases.map(([parameters], index) => `int WINAPI f${index}(${withoutAnnotations(parameters)});`);
  const functions = Object.fromEntries(cases.map(([, params], index) => [`f${index}`, { params }]));
  const hinted = await readHeader(TYPES + bare.join('\n'), { functions });
  const list = (contract) => cases.map(([parameters], index) => [parameters, spelled(contract, `f${index}`)]);
  expect(list(annotated.contract)).toEqual(list(hinted.contract));
}

test('an annotation does what the hint for it does', () =>
  expectAsHints([
    ['_Out_ DWORD *value', { value: 'out' }],
    ['_Out_opt_ point *where', { where: 'out' }],
    ['_Out_ int *', { 0: 'out' }],
    ['_Out_ BYTE *state', { state: 'out' }],
    ['_Out_ char name[32]', { name: 'out' }],
    ['_Out_ HANDLE *handle, int flags', { handle: 'out' }],
    ['_Outptr_ device **made', { made: 'out' }],
    ['_Outptr_result_maybenull_z_ const char **name', { name: 'out' }],
    [
      '_Outptr_result_buffer_(*n) int **got, _Out_ int *n',
      { got: { out: true, as: 'pointer', length: 'n' }, n: 'out' },
    ],
    ['_Reserved_ void *unused, _Reserved_ DWORD zero', { unused: { constant: 0 }, zero: { constant: 0 } }],
    ['_In_ LPWSTR a, _In_z_ char *b', { a: 'text', b: 'text' }],
    ['int k, _In_reads_(k) const double *a', { a: { length: 'k' } }],
    ['_In_reads_bytes_opt_(k) LPCVOID a, int k', { a: { length: 'k' } }],
    ['_In_reads_bytes_(k) const char *a, int k', { a: { as: 'bytes', length: 'k' } }],
    ['_In_reads_(k) const WCHAR *a, int k', { a: { length: 'k' } }],
    ['_In_reads_bytes_(a * b) const void *p, int a, int b', { p: { length: 'a', times: 'b' } }],
    ['_In_reads_(4) const float *a', { a: { length: 4 } }],
    ['_Out_writes_(k) float *a, int k', { a: { out: true, length: 'k' } }],
    ['_Out_writes_z_(k) LPWSTR a, int k', { a: { out: true, length: 'k' } }],
    ['_Out_writes_(MAX_PATH) LPSTR a', { a: { out: true, length: 260 } }],
    ['_Out_writes_(SERIAL_LENGTH + 1) char *a', { a: { out: true, length: 13 } }],
    ['_Out_writes_bytes_(2 * sizeof(short)) short *a', { a: { out: true, length: 2 } }],
    ['_Out_writes_bytes_(k) char *a, int k', { a: { out: true, as: 'bytes', length: 'k' } }],
    ['_Out_writes_to_(k, return) short *a, int k', { a: { out: true, length: 'k', used: 'return' } }],
    ['_Out_writes_to_(k, return + 1) LPSTR a, int k', { a: { out: true, length: 'k' } }],
    [
      '_Out_writes_bytes_to_((k), (*m)) void *a, int k, _Out_ int *m',
      { a: { out: true, length: 'k', used: 'm' }, m: 'out' },
    ],
    ['_Out_writes_to_(*k, *k) BYTE *a, _Inout_ DWORD *k', { a: { out: true, length: 'k' } }],
    ['_Inout_updates_(k) int *a, int k', { a: { length: 'k' } }],
    ['__in_ecount(k) const int *a, __in int k, __out int *b', { a: { length: 'k' }, b: 'out' }],
    ['__out_bcount_part(k, *m) void *a, int k, int *m', { a: { out: true, length: 'k', used: 'm' } }],
    ['__deref_out device **made', { made: 'out' }],
    ['_Out_ /* a comment, with (this) */\n _Out_range_(0, 9) int *digit', { digit: 'out' }],
    ['void (CALLBACK *got)(int k, _In_reads_bytes_(k) const BYTE *a)', { got: { params: { a: { length: 'k' } } } }],
  ]));

test('an annotation outranks what the names suggest', () =>
  expectAsHints([
    ['_In_reads_(k) const int *data, int len, int k', { data: { length: 'k' } }],
    ['_In_z_ const char *s, int len', { s: 'text' }],
    ['_In_ const point *points, int count', { points: 'pointer' }],
    ['_In_reads_or_z_(len) const char *s, int len', { s: 'text' }],
    // These do not say how many bytes there are, so the names still count.
    ['_In_ const void *data, size_t len', {}],
  ]));

test('an annotation that cannot be expressed leaves a pointer, and never a wrong length', () =>
  expectAsHints([
    ['_In_reads_(len * 2) const int *data, int len', { data: 'pointer' }],
    ['_In_reads_bytes_(len) const int *data, int len', { data: 'pointer' }],
    ['_In_reads_(p->x) const int *data, int len, const point *p', { data: 'pointer' }],
    ['_In_reads_(_Inexpressible_(varies)) const int *data, int len', { data: 'pointer' }],
    ['_In_reads_(nowhere) const int *data, int len', { data: 'pointer' }],
    ['_In_reads_(*len) const int *data, int len', { data: 'pointer' }],
    ['_Out_writes_(len + 1) char *buf, int len', { buf: 'pointer' }],
    ['_Out_writes_bytes_(len) LPWSTR buf, int len', { buf: 'pointer' }],
    ['_Out_writes_(*k) int *a, _Out_ int *k', { k: 'out' }],
    ['_Out_writes_(return) int *a', {}],
    ['_Out_writes_to_(k, return / 2) int *a, int k', { a: { as: 'pointer', length: 'k' } }],
    ['_Out_writes_(k) HANDLE *a, int k', { a: { as: 'pointer', length: 'k' } }],
    ['_Out_cap_m_(a, b) int *p, int a, int b', {}],
    ['_When_(k > 0, _Out_writes_(k)) int *a, int k', {}],
    ['_Out_ _Pre_writable_size_(k) int *a, int k', {}],
    ['_Out_ int k, _Out_ void *p, _Out_ const int *c, _Out_ device *d, _Reserved_ point q', {}],
    ['_Out_writes_bytes_(k) void *a, int k, LPOVERLAPPED o', { a: { as: 'pointer', length: 'k' } }],
    [
      '_In_reads_opt_(k) const int *a, _Out_writes_(k) int *b, int k',
      { a: { length: 'k' }, b: { out: true, length: 'k' }, k: {} },
    ],
  ]));

test('_Out_ is doubted where the library may need more than one zeroed element', () =>
  expectAsHints([
    ['_Out_ BYTE *pb, DWORD dwMaxSize', {}],
    ['_Out_ BYTE *response, _Inout_ DWORD *responseLength', {}],
    ['_Out_ float *samples, int count', {}],
    ['_Out_ short *buffer', {}],
    ['_Out_ LPSTR name', {}],
    ['_Out_ sized *info', {}],
  ]));

test('_In_ makes a pointer constant, so that it takes a plain object', async () => {
  const annotated = await bindEach(['_In_ point *a, _In_ GUID *b, _In_reads_(k) int *c, int k, _In_ HANDLE d']);
  const constant = await bindEach(['const point *a, REFGUID b, const int *c, int k, HANDLE d'], { c: { length: 'k' } });
  expect(spelled(annotated.contract, 'f0')).toEqual(spelled(constant.contract, 'f0'));
});

test("the user's hint outranks an annotation", async () => {
  const annotated = await bindEach(['_Out_ int *a, _Out_ int *b'], { a: 'pointer' });
  const hinted = await bindEach(['int *a, int *b'], { a: 'pointer', b: 'out' });
  expect(spelled(annotated.contract, 'f0')).toEqual(spelled(hinted.contract, 'f0'));
});

test("a field's annotation gives its length", async () => {
  const header = `typedef struct {
    DWORD a, b, c;
    _Field_size_(a) const int *counted;
    _Field_size_bytes_(b) int *inBytes;
    _Field_size_(b) int fixed[4];
    _Field_size_(c) short tail[ANYSIZE_ARRAY];
  } list;
  void f(list value);`;
  const structs = { list: { fields: { counted: { length: 'a' }, tail: { length: 'c' } } } };
  const hinted = await readHeader(withoutAnnotations(header), { structs });
  expect(spelled((await readHeader(header)).contract, 'f')).toEqual(spelled(hinted.contract, 'f'));
});

test('a Linux header that defines the annotations away binds as if it had none', async () => {
  const defined = await readHeader('#define _Out_\nint f(_Out_ int *value);');
  expect(spelled(defined.contract, 'f')).toEqual(spelled((await readHeader('int f(int *value);')).contract, 'f'));
});

test('inspect shows each annotation, and says which were not applied', async () => {
  const { directory } = await readHeader('int f(_Out_ int *value, _In_reads_(k + 1) const int *data, int k);');
  const { stdout } = await runCli(['inspect', directory]);
  expect(stdout).toContain('value is _Out_\n');
  expect(stdout).toContain('data is _In_reads_(k + 1), which is not applied');
});
