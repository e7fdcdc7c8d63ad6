import { test } from 'vitest';
import { scratchDirectory } from '../harness/index.js';
import { runReadme } from '../harness/run-readme.js';

test("the README's commands run, and its programs print what their comments say", { timeout: 600_000 }, async () => {
  await runReadme(scratchDirectory());
});
