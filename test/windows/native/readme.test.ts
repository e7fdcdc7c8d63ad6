import { copyFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'vitest';
import { compileDll, root, scratchDirectory } from '../../harness/index.js';
import { runReadme } from '../../harness/run-readme.js';

test("the README's 32-bit DLL is bound and called as it says", async () => {
  const example = join(root, 'examples/windows-dll');
  const dll = await compileDll('Scale', [join(example, 'Scale.c')], { runtime: 'win-x86', flags: ['-DSCALE_EXPORTS'] });
  const cwd = scratchDirectory();
  copyFileSync(dll, join(cwd, 'Scale.dll'));
  copyFileSync(join(example, 'Scale.h'), join(cwd, 'Scale.h'));
  await runReadme(cwd, 'windows');
});
