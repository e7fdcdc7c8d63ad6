// `npm test`: sets everything up, then builds and tests every project. Further arguments go to Nx.
import { HOW_TO_GET_DOTNET, hasDotnetSdk } from './dotnet-sdk.mjs';
import { installNodeModules } from './node-modules.mjs';
import { projectsAffectedBy, runTargets } from './nx.mjs';
import { purposes } from './requirements.mjs';
import { main, step } from './shell.mjs';
import { installSystemPackages } from './system-packages.mjs';

main(() => {
  installSystemPackages(purposes.test);
  installNodeModules();
  const leftOut = hasDotnetSdk() ? [] : projectsAffectedBy('apps/host-dotnet/Directory.Build.props');
  const exclusion = leftOut.length > 0 ? [`--exclude=${leftOut}`] : [];
  step('Building and testing');
  runTargets(['build', 'test'], [...exclusion, ...process.argv.slice(2)], 1);
  if (leftOut.length > 0) step(`These need .NET, and were not tested: ${leftOut.join(', ')}. ${HOW_TO_GET_DOTNET}`);
});
