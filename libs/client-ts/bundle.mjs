// Bundles the run-time library, after `tsc` has checked it and written its typings. Node takes about a
// millisecond to load each module, and a host cannot be started until they have all loaded.
//
// The three entry points must share one copy of the library, so each becomes a stub for one bundle.
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildSync } from 'esbuild';

const ENTRY_POINTS = ['index', 'runtime', 'internal'];

const folder = fileURLToPath(new URL('.', import.meta.url));
// It lies as deep as the modules do, so paths from their `__dirname` still hold.
const outfile = join(folder, 'dist/bundle/client.js');

buildSync({
  stdin: {
    contents: ENTRY_POINTS.map((name) => `exports.${name} = () => require('./${name}.ts');`).join('\n'),
    resolveDir: join(folder, 'src'),
  },
  absWorkingDir: folder,
  outfile,
  bundle: true,
  packages: 'external',
  platform: 'node',
  target: 'node20',
  banner: { js: "'use strict';" },
});

const bundle = createRequire(import.meta.url)(outfile);
for (const name of ENTRY_POINTS) {
  const lines = [
    "'use strict';",
    "Object.defineProperty(exports, '__esModule', { value: true });",
    `const bundled = require('./bundle/client.js').${name}();`,
    ...Object.keys(bundle[name]()).map((key) => `exports.${key} = bundled.${key};`),
  ];
  writeFileSync(join(folder, `dist/${name}.js`), `${lines.join('\n')}\n`);
}
