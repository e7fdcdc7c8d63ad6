import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { bind } from '#bindgen';
import { Catalog, Contract, describeParameters, describeType } from '#client';
import { run, scratchDirectory } from '../harness/index.js';

export const STANDARD = '#include <stddef.h>\n#include <stdint.h>\n';

/** Writes files into a new folder, and gives that folder. */
export function project(files: Record<string, string | Buffer>) {
  const folder = scratchDirectory();
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Builds a library in `folder` that exports these names, for tests that read a contract and call nothing. */
export async function stubLibrary(folder: string, names: string[], file = 'libstub.so', flags: string[] = []) {
  writeFileSync(join(folder, 'stub.c'), [...new Set(names)].map((name) => `void ${name}(void) {}\n`).join(''));
  const { code, stderr } = await run('cc', ['-shared', '-fPIC', '-w', '-o', file, 'stub.c', ...flags], { cwd: folder });
  if (code !== 0) throw new Error(stderr);
  return `./${file}`;
}

/** Binds in `folder`, and gives the contract with a few views of it. */
export async function bindIn(folder: string, options: object) {
  const { directory } = await bind('lib', options, { baseDirectory: folder });
  const contract = Contract.fromJSON(JSON.parse(readFileSync(join(directory, 'contract.json'), 'utf8')));
  const catalog = new Catalog(contract);
  const offered = contract.members.filter(({ hidden }) => !hidden);
  const describe = ({ signature }) =>
    `(${describeParameters(catalog, signature)}): ${describeType(catalog, signature.result)}`;
  return {
    directory,
    contract,
    typings: readFileSync(join(directory, 'index.d.ts'), 'utf8'),
    names: offered.map(({ name }) => name),
    signatures: Object.fromEntries(offered.map((member) => [member.name, describe(member)])),
    inferences: Object.fromEntries(offered.map(({ name, inferences }) => [name, inferences])),
    constants: Object.fromEntries(
      contract.constants.map(({ name, value }) => [
        name,
        value.$case === 'bigInteger' ? BigInt(value.value) : value.value,
      ]),
    ),
    skipped: Object.fromEntries(contract.skipped.map(({ name, reason }) => [name, reason])),
  };
}

/** Binds one header, with a library that exports each of its functions whose name starts with `f`. */
export async function readHeader(text: string, options: object = {}) {
  const folder = project({ 'lib.h': STANDARD + text });
  const names = [...text.matchAll(/(?<=[ *])(f(?:_\w+|\d*))(?: ARGS)?\(/g)].map(([, name]) => name);
  return bindIn(folder, { headers: ['lib.h'], library: await stubLibrary(folder, names), ...options });
}
