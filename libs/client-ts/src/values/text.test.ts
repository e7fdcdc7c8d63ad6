import fc from 'fast-check';
import { expect, test } from 'vitest';
import { decodeNarrow, encodeNarrow } from './text.js';

const seeded = { seed: 3, numRuns: 2000 };

/** Lead and continuation bytes, so that broken sequences are common. */
const byte = fc.oneof(fc.nat(255), fc.constantFrom(0x80, 0xa0, 0xbf, 0xc3, 0xe2, 0xed, 0xf0, 0x9f));

test('any bytes survive being shown as text', () => {
  fc.assert(
    fc.property(fc.array(byte), (bytes) => {
      expect([...encodeNarrow(decodeNarrow(Uint8Array.from(bytes)))]).toEqual(bytes);
    }),
    seeded,
  );
});

test('valid text is plain UTF-8', () => {
  fc.assert(
    fc.property(fc.string({ unit: 'binary' }), (text) => {
      const bytes = new TextEncoder().encode(text);
      expect([...encodeNarrow(text)]).toEqual([...bytes]);
      expect(decodeNarrow(bytes)).toBe(text);
    }),
    seeded,
  );
});

test('a stray byte is shown as a lone surrogate, and no other lone surrogate is taken', () => {
  expect(decodeNarrow(Buffer.from('caf\xe9', 'latin1'))).toBe('caf\udce9');
  expect(encodeNarrow('\ud800')).toBeUndefined();
});
