import { Catalog, type Contract } from '#client';
import { emitContract } from './emit-contract.js';
import { emitModule } from './javascript/emit-module.js';
import { emitTypings } from './typings/emit-typings.js';

/**
 * Returns the text of each generated file of a binding, by name. `assets` names what the reader has
 * put beside them, such as a shim or assemblies. `sync` adds the synchronous module.
 */
export function emitBinding(contract: Contract, assets: readonly string[], sync = false): Map<string, string> {
  const catalog = new Catalog(contract);
  const files = new Map([
    ['contract.json', emitContract(contract)],
    ['index.js', emitModule(catalog, 'async')],
    ['index.d.ts', emitTypings(catalog, 'async')],
  ]);
  if (sync) {
    files.set('sync.js', emitModule(catalog, 'sync'));
    files.set('sync.d.ts', emitTypings(catalog, 'sync'));
  }
  return files.set('package.json', emitManifest(contract.name, [...assets, ...files.keys(), 'package.json']));
}

function emitManifest(name: string, generated: string[]): string {
  const manifest = {
    name: `binding-${name.toLowerCase().replace(/[^a-z0-9_.-]+/g, '-')}`,
    description: `The Outrigger binding of ${name}`,
    private: true,
    type: 'module',
    main: './index.js',
    types: './index.d.ts',
    // This marks the folder as one that `bind` may replace, and tells its own files from the
    // user's.
    outrigger: { generated: generated.sort() },
  };
  return `${JSON.stringify(manifest, undefined, 2)}\n`;
}
