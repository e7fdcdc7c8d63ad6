import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { files, read } from '../harness/work-tree.js';

const anchorsOf = (page: string) =>
  [...read(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );

function leadsSomewhere(page: string, link: string): boolean {
  const [path, anchor] = link.split('#');
  const target = path ? posix.join(posix.dirname(page), path).replace(/\/$/, '') : page;
  const exists = files.some((file) => file === target || file.startsWith(`${target}/`));
  return exists && (!anchor || anchorsOf(target).includes(anchor));
}

test('each link in the docs leads to a file and a heading that exist', () => {
  const broken = files
    .filter((file) => file.endsWith('.md'))
    .flatMap((page) => {
      const prose = read(page).replace(/```.*?```|`.*?`/gs, '');
      const links = [...prose.matchAll(/\]\((?!\w+:)([^)]+)\)/g)].map(([, link]) => link);
      return links.filter((link) => !leadsSomewhere(page, link)).map((link) => `${page}: ${link}`);
    });
  expect(broken).toEqual([]);
});
