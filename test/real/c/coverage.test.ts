import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { bindFixture, run, typeCheck } from '../../harness/index.js';

/** The functions that a header declares and its library exports, as the preprocessor and `nm` see them. */
async function declaredAndExported(header: string, library: string) {
  const path = (await run('cc', [`-print-file-name=lib${library}.so`])).stdout.trim();
  const symbols = (await run('nm', ['--dynamic', '--defined-only', path])).stdout;
  const source = (await run('cc', ['-E', '-P', '-include', header, '-x', 'c', '/dev/null'])).stdout;
  const called = new Set(source.match(/\w+(?=\s*\()/g));
  return [...symbols.matchAll(/ T (\w+)/g)].map(([, name]) => name).filter((name) => called.has(name));
}

test.each([
  { header: 'zlib.h', library: 'z' },
  { header: 'sqlite3.h', library: 'sqlite3' },
  { header: 'expat.h', library: 'expat' },
  { header: 'git2.h', library: 'git2' },
])(
  'with no config, 98% of $header is bound, the rest has reasons, and the typings compile',
  async ({ header, library }) => {
    const { directory, report } = await bindFixture(`all-${library}`, { headers: [header], library });
    const bound = new Set(
      JSON.parse(readFileSync(join(directory, 'contract.json'), 'utf8')).members.map(({ name }) => name),
    );
    const expected = await declaredAndExported(header, library);
    const missing = expected.filter((name) => !bound.has(name));

    expect(expected.length).toBeGreaterThan(60);
    expect(missing.length / expected.length).toBeLessThanOrEqual(0.02);
    expect(report.skipped.filter(({ reason }) => reason).map(({ name }) => name)).toEqual(
      expect.arrayContaining(missing),
    );
    expect(bound).not.toContain('malloc');
    expect(await typeCheck(directory)).toBe('');
  },
);
