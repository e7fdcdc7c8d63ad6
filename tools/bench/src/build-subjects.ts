// Builds the libraries, the hand-written services and the bindings. With a host's name, only those for that host.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { type BindingOptions, bind } from '#bindgen';
import { type Host, hosts, largest } from './definitions/contenders.js';
import { built, dotnetLibrary, nativeLibrary, projectRoot } from './subjects/paths.js';

type Command = [string, ...string[]];

const subjects: Record<Host, { commands: Command[]; bindings: Record<string, BindingOptions> }> = {
  native: {
    commands: [
      ['cmake', '-S', 'services', '-B', built.native, '-G', 'Ninja', '-DCMAKE_BUILD_TYPE=Release'],
      ['cmake', '--build', built.native],
    ],
    bindings: {
      native: {
        headers: ['library/c/bench.h'],
        library: nativeLibrary,
        sync: true,
        handles: { box: { release: 'box_free' } },
        functions: {
          raise_events: { params: { handler: { scope: 'call' } } },
          sum_answers: { params: { ask: { scope: 'call' } } },
          pattern: { returns: { length: 'length' } },
          box_new: { returns: 'owned' },
        },
      },
      'native-largest': largest.native,
    },
  },
  dotnet: {
    commands: [publish('services/dotnet/Service.csproj', built.dotnet), publish('cells/Cells.csproj', built.cells)],
    bindings: {
      dotnet: { assembly: dotnetLibrary, sync: true },
      'dotnet-largest': largest.dotnet,
      // The version that cells/Cells.csproj refers to.
      closedxml: { nuget: 'ClosedXML@0.105.1', sync: true },
    },
  },
};

for (const host of Object.keys(hosts) as Host[]) {
  if (process.argv[2] && process.argv[2] !== host) continue;
  const { commands, bindings } = subjects[host];
  for (const [program, ...args] of commands) execFileSync(program, args, { cwd: projectRoot, stdio: 'inherit' });
  for (const [name, binding] of Object.entries(bindings)) {
    const { bound } = await bind(name, binding, { baseDirectory: projectRoot, out: join(built.bindings, name) });
    console.log(`Bound ${bound} members as ${name}.`);
  }
}

function publish(project: string, folder: string): Command {
  return ['dotnet', 'publish', project, '-o', folder, '--artifacts-path', 'build/artifacts'];
}
