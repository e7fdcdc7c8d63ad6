// `node tools/setup/src/install.mjs <purpose>…` installs what those of the package's scripts need.
import { HOW_TO_GET_DOTNET, hasDotnetSdk } from './dotnet-sdk.mjs';
import { installNodeModules } from './node-modules.mjs';
import { purposes } from './requirements.mjs';
import { main, SetupError } from './shell.mjs';
import { installSystemPackages } from './system-packages.mjs';

main(() => {
  const known = new Map(Object.entries(purposes));
  const packages = process.argv.slice(2).flatMap((purpose) => {
    const needed = known.get(purpose);
    if (!needed) throw new SetupError(`'${purpose}' is not one of: ${[...known.keys()].join(', ')}.`);
    return needed;
  });
  if (!hasDotnetSdk())
    throw new SetupError(`This needs the .NET SDK. ${HOW_TO_GET_DOTNET} \`npm start\` works without.`);
  installSystemPackages([...new Set(packages)]);
  installNodeModules();
});
