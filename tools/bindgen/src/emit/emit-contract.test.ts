import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { Contract } from '#client';
import { emitContract } from './emit-contract.js';

const stored = (member: object) => JSON.parse(emitContract(Contract.fromPartial({ name: 'a', members: [member] })));

test('the digest is the SHA-256 of the encoding, without the digest and the docs', () => {
  // format_version = 1, name = "a", members = [{ name = "f" }]
  const encoding = Buffer.from('0801' + '120161' + '3a031a0166', 'hex');
  expect(stored({ name: 'f', doc: 'Does nothing.' })).toEqual({
    formatVersion: 1,
    name: 'a',
    digest: createHash('sha256').update(encoding).digest('hex'),
    members: [{ name: 'f' }],
  });
});

test('a change to a member changes the digest', () => {
  expect(stored({ name: 'f', threadSafe: true }).digest).not.toBe(stored({ name: 'f' }).digest);
});
