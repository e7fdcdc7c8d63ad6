import { expect, test } from 'vitest';
import { parseCoreList } from './cores.js';

test('a list of cores has ranges and single numbers', () => {
  expect(parseCoreList('2-4,7,10-11')).toEqual([2, 3, 4, 7, 10, 11]);
});
