// `npm start`: sets everything up, then binds and calls a C library and a .NET library.
import { join } from 'node:path';
import { HOW_TO_GET_DOTNET, hasDotnetSdk } from './dotnet-sdk.mjs';
import { installNodeModules } from './node-modules.mjs';
import { build } from './nx.mjs';
import { purposes } from './requirements.mjs';
import { main, root, run, step } from './shell.mjs';
import { installSystemPackages } from './system-packages.mjs';

main(() => {
  const dotnet = hasDotnetSdk();
  installSystemPackages(purposes.start);
  installNodeModules();
  build({ native: true, dotnet });
  runExample('hello-c');
  if (dotnet) runExample('hello-dotnet');
  else step(`The .NET example did not run. ${HOW_TO_GET_DOTNET} Then run \`npm start\` again.`);
  step('Next, bind a library of your own: npx outrigger bind --help');
});

/** @param {string} name */
function runExample(name) {
  const cwd = join(root, 'examples', name);
  step(`examples/${name}: outrigger bind`);
  run([process.execPath, join(root, 'tools/cli/bin/outrigger.js'), 'bind'], { cwd, stdout: 1 });
  step(`examples/${name}: main.ts`);
  run([process.execPath, '--import', 'tsx', 'main.ts'], { cwd, stdout: 1 });
}
