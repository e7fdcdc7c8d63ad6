// Builds the libraries, the hand-written services and the bindings. With a host's name, only those for that host.
import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { type BindingOptions, bind } from '#bindgen';
import { type Host, hosts, largest } from './definitions/contenders.js';
import { built, dotnetLibrary, nativeLibrary, projectRoot } from './subjects/paths.js';

const libraries: Record<Host, { commands: [string, ...string[]][]; options: BindingOptions }> = {
  native: {
    commands: [
      ['cmake', '-S', 'services', '-B', built.native, '-G', 'Ninja', '-DCMAKE_BUILD_TYPE=Release'],
      ['cmake', '--build', built.native],
    ],
    options: {
      headers: ['library/c/bench.h'],
      library: nativeLibrary,
      handles: { box: { release: 'box_free' } },
      functions: {
        raise_events: { params: { handler: { scope: 'call' } } },
        sum_answers: { params: { ask: { scope: 'call' } } },
        pattern: { returns: { length: 'length' } },
        box_new: { returns: 'owned' },
      },
    },
  },
  dotnet: {
    commands: [
      [
        'dotnet',
        'publish',
        'services/dotnet/Service.csproj',
        '-o',
        built.dotnet,
        '--artifacts-path',
        'build/artifacts',
      ],
    ],
    options: { assembly: dotnetLibrary },
  },
};

for (const host of Object.keys(hosts) as Host[]) {
  if (process.argv[2] && process.argv[2] !== host) continue;
  const { commands, options } = libraries[host];
  for (const [program, ...args] of commands) execFileSync(program, args, { cwd: projectRoot, stdio: 'inherit' });
  const bindings = { [host]: options, [`${host}-largest`]: largest[host].options };
  for (const [name, binding] of Object.entries(bindings)) {
    const { bound } = await bind(name, binding, { baseDirectory: projectRoot, out: join(built.bindings, name) });
    console.log(`Bound ${bound} members as ${name}.`);
  }
}
