// Fails if any folders, files or namespaces depend on each other in a cycle. It checks the
// checkout in the working folder.
import { existsSync, readdirSync } from 'node:fs';
import { resolve } from 'node:path';
import { readIncludes } from './cpp-includes.js';
import { readUsings } from './csharp-usings.js';
import { describeCycle, findCycles } from './find-cycles.js';
import { readImports } from './typescript-imports.js';

const typeScriptFolders = ['libs', 'tools']
  .flatMap((group) => readdirSync(group).map((project) => `${group}/${project}/src`))
  .filter((folder) => existsSync(folder));

const sources = [
  ...typeScriptFolders.map((folder) => ({ folder, read: readImports })),
  { folder: 'apps/host-cpp/src', read: readIncludes },
  { folder: 'apps/host-dotnet', read: readUsings },
];

let count = 0;
for (const { folder, read } of sources) {
  for (const cycle of findCycles(read(resolve(folder)))) {
    console.error(`Cycle in ${folder}: ${describeCycle(cycle)}\n`);
    count++;
  }
}

if (count > 0) {
  console.error('Dependencies must run one way. Give the lower layer a narrow interface, or move what both need down.');
  process.exitCode = 1;
}
