import fc from 'fast-check';
import { expect, test } from 'vitest';
import { parseAnnotation } from './parse-annotation.js';
import { codeOf, wordsBefore } from './source-text.js';

const seed = Number(process.env.OUTRIGGER_TEST_SEED ?? 1);

function annotationOf(source: string) {
  const code = codeOf(Buffer.from(source));
  return parseAnnotation(wordsBefore(code, code.lastIndexOf('target')), ['count', 'target']);
}

test('comments, spaces and earlier parameters do not change what is read', () => {
  const gap = fc.constantFrom(' ', '\r\n', '\t', ' /* _In_, ("é; */ ', ' // _Reserved_ )\n');
  const earlier = fc.constantFrom('', '_In_ int a,', '_Out_writes_to_(a, b) int *p,', 'void (*g)(_Inout_ int *, int),');
  const tokens = ['_Out_writes_', '(', '*', 'count', ')', 'int', '*', 'target'];
  const property = fc.property(earlier, fc.array(gap, { minLength: 8, maxLength: 8 }), (before, gaps) => {
    const source = `_Success_(return) int f(${before}${tokens.map((token, index) => gaps[index] + token).join('')});`;
    expect(annotationOf(source)).toMatchObject({
      access: 'out',
      size: { kind: 'sibling', index: 0, isIndirect: true },
    });
  });
  fc.assert(property, { seed });
});

test('any text keeps its offsets, and is read without an error', () => {
  const piece = fc.constantFrom(
    ...'_Out_ _In_reads_ _When_ __in count return ( ) , * /* */ // " # \\ é'.split(' '),
    ' ',
    '\n',
  );
  const property = fc.property(fc.array(piece, { maxLength: 30 }), (pieces) => {
    const source = `${pieces.join('')} target`;
    expect(codeOf(Buffer.from(source))).toHaveLength(Buffer.byteLength(source));
    annotationOf(source);
  });
  fc.assert(property, { seed, numRuns: 1000 });
});

test('an annotation under a directive is not read, since it may not have been compiled', () => {
  expect(annotationOf('int f(\n#if 0\n_Out_\n#endif\nint *target);')).toBeUndefined();
});
