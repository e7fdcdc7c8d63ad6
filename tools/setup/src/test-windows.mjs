// `npm run test:windows`: sets everything up, builds, and tests the Windows hosts. On Linux, Wine runs them.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { HOW_TO_GET_DOTNET, hasDotnetSdk } from './dotnet-sdk.mjs';
import { installNodeModules } from './node-modules.mjs';
import { build, runTargets } from './nx.mjs';
import { purposes } from './requirements.mjs';
import { main, run, SetupError } from './shell.mjs';
import { installSystemPackages } from './system-packages.mjs';
import { windowsHostFolders } from './windows-hosts.mjs';

main(() => {
  if (!hasDotnetSdk()) throw new SetupError(`This needs the .NET SDK. ${HOW_TO_GET_DOTNET}`);
  if (process.platform === 'win32') testOnWindows();
  else testUnderWine();
});

function testUnderWine() {
  installSystemPackages(purposes.windows);
  installNodeModules();
  // clang-tidy needs MinGW's headers for the Windows sources, so it reads them here and not in `npm run lint`.
  runTargets(['lint-windows', 'test-windows'], [], 1);
}

/** The native hosts build only on Linux, so here they must have been brought from there. */
function testOnWindows() {
  if (!windowsHostFolders.every((folder) => existsSync(join(folder, 'outrigger-host.exe')))) {
    throw new SetupError(
      'The native hosts are built on Linux. Run `npm pack` there, and copy its apps/host-cpp/dist into this checkout.',
    );
  }
  installNodeModules();
  build({ native: false, dotnet: true });
  run([process.execPath, 'test/windows/run.mjs'], { stdout: 1 });
}
