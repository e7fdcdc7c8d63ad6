import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { runNode, scratchDirectory } from '../../../test/harness/index.js';

/** Runs the check on a checkout that has only these files, all below `folder`. */
function check(folder: string, files: Record<string, string>) {
  const checkout = scratchDirectory();
  for (const required of ['libs', 'tools', 'apps/host-cpp/src', 'apps/host-dotnet']) {
    mkdirSync(join(checkout, required), { recursive: true });
  }
  for (const [name, code] of Object.entries(files)) {
    const file = join(checkout, folder, name);
    mkdirSync(dirname(file), { recursive: true });
    writeFileSync(file, code);
  }
  return runNode(['--import', 'tsx', join(import.meta.dirname, 'main.ts')], { cwd: checkout });
}

const failureWith = (...lines: string[]) => ({ code: 1, stderr: expect.stringContaining(lines.join('\n')) });

/** Folders that run one way. No file imports `high/leaf.ts` yet. */
const layers = {
  'high/top.ts': "import type { Low } from '../low/base.js'; export type Top = Low;",
  'high/leaf.ts': 'export type Leaf = string;',
  'low/base.ts': 'export type Low = string;',
};

test('folders that run one way pass, whatever their tests import', async () => {
  const files = { ...layers, 'low/base.test.ts': "import '../high/leaf.js';" };
  expect(await check('libs/a/src', files)).toMatchObject({ code: 0, stderr: '' });
});

test.each([
  "import { leaf } from '../high/leaf.js';",
  "import type { Leaf } from '../high/leaf.js';",
  "import { type Leaf } from '../high/leaf.js';",
  "export type { Leaf } from '../high/leaf.js';",
  "export type * from '../high/leaf.js';",
  "export type Back = import('../high/leaf.js').Leaf;",
  "export interface Back { find(): Promise<import('../high/leaf.js').Leaf[]> }",
  "export function back(leaf: typeof import('../high/leaf.js')) {}",
  "export const back = async () => (await import('../high/leaf.js')).leaf;",
])('a cycle of folders that is closed by %s fails', async (code) => {
  expect(await check('tools/a/src', { ...layers, 'low/back.ts': code })).toMatchObject(
    failureWith(
      'Cycle in tools/a/src: high -> low -> high',
      '  high -> low',
      '    high/top.ts imports low/base.ts',
      '  low -> high',
      '    low/back.ts imports high/leaf.ts',
    ),
  );
});

test('cycles through subfolders, between subfolders and between files are all found', async () => {
  const { stderr } = await check('libs/a/src', {
    'a/x/1.ts': "import '../../b/y/2.js';",
    'b/y/2.ts': '',
    'b/z/3.ts': "import '../../a/w/4.js';",
    'a/w/4.ts': '',
    'c/x/1.ts': "import '../y/2.js';",
    'c/y/2.ts': "import '../z/3.js';",
    'c/z/3.ts': "import '../x/4.js';",
    'c/x/4.ts': '',
    'd/1.mts': "import type {} from './2.cjs';",
    'd/2.cts': "import type {} from './1.mjs' with { 'resolution-mode': 'import' };",
  });
  expect(stderr.match(/(?<=^Cycle in libs\/a\/src: ).*/gm)).toEqual([
    'a -> b -> a',
    'd/1.mts -> d/2.cts -> d/1.mts',
    'c/x -> c/y -> c/z -> c/x',
  ]);
});

test('a folder and its subfolder may not import each other', async () => {
  const files = { 'a/top.ts': "import './x/middle.js';", 'a/x/middle.ts': "import '../base.js';", 'a/base.ts': '' };
  expect(await check('libs/a/src', files)).toMatchObject(failureWith('a/* -> a/x -> a/*'));
});

test('a cycle of includes fails, and passes without its last include', async () => {
  const files = {
    'high/top.h': '#include <vector>\n#include "low/base.h"',
    'high/leaf.h': '',
    'low/base.h': '',
    'low/base.cpp': '#include "base.h"\n// #include "high/top.h"\n',
  };
  expect(await check('apps/host-cpp/src', files)).toMatchObject({ code: 0 });
  files['low/base.cpp'] += '#include "high/leaf.h"';
  expect(await check('apps/host-cpp/src', files)).toMatchObject(
    failureWith(
      'Cycle in apps/host-cpp/src: high -> low -> high',
      '  high -> low',
      '    high/top.h includes low/base.h',
      '  low -> high',
      '    low/base.cpp includes high/leaf.h',
    ),
  );
});

test.each(['using App.High;', 'using static App.High.Top;', 'using Alias = App.High.Top;'])(
  'a cycle of namespaces that is closed by %s fails',
  async (directive) => {
    const result = await check('apps/host-dotnet', {
      'High/Top.cs': 'using System;\nusing App.Low;\n\nnamespace App.High;',
      'Low/Base.cs': `${directive}\n\nnamespace App.Low;`,
    });
    expect(result).toMatchObject(failureWith('App/High -> App/Low -> App/High'));
    expect(result.stderr).toContain('High/Top.cs uses App.Low');
    expect(result.stderr).toContain('Low/Base.cs uses App.High');
  },
);
