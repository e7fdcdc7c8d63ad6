export { bindFixture, importSync } from './bind-fixture.js';
export { buildAssembly } from './build-assembly.js';
export { compileLibrary } from './compile-library.js';
export { nugetPackage } from './nuget-package.js';
export { cache, fixture, root, scratchDirectory } from './paths.js';
export { run, runCli, runNode, typeCheck } from './run.js';
export { expectNoLeaks, useClient } from './use-client.js';
export { collectGarbage, isRunning, residentBytes, until } from './waiting.js';
export { compileDll, debianFile, onWindows, windowsPath, windowsRuntimes } from './windows.js';
