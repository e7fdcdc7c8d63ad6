import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { fixture, typeCheck } from '../harness/index.js';
import { bindSample } from './sample.js';

test('every feature of the sample library is typed', async () => {
  const { directory } = await bindSample();
  expect(await typeCheck(directory, readFileSync(fixture('dotnet/use-sample.ts'), 'utf8'))).toBe('');
});
