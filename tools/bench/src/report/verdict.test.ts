import { expect, test } from 'vitest';
import { idleRows, steadyRows } from '../definitions/rows.js';
import { verdictOf } from './verdict.js';

test('a time is better when it is shorter', () => {
  expect(verdictOf(steadyRows.call, 100, 200)).toEqual({ ratio: '2× as fast', target: '≥ 1.7×', met: true });
  expect(verdictOf(steadyRows.call, 200, 100).met).toBe(false);
});

test('a rate is better when it is higher', () => {
  expect(verdictOf(steadyRows.upload, 800, 100).met).toBe(true);
  expect(verdictOf(steadyRows.upload, 799, 100).met).toBe(false);
  expect(verdictOf(steadyRows['in-flight'], 100, 3000).met).toBe(false);
});

test('a ceiling may be reached and not passed', () => {
  expect(verdictOf(idleRows.memory, 15, 10).met).toBe(true);
  expect(verdictOf(idleRows.memory, 15.1, 10).met).toBe(false);
});

test('a row with no target is neither met nor missed', () => {
  expect(verdictOf(steadyRows.callback, 1, 2).met).toBeUndefined();
});
