import { homedir } from 'node:os';
import { join } from 'node:path';
import { bindFixture } from '../harness/index.js';

const VERSION = '1.14005.390';

/** Binds SharpSvn, a real mixed-mode assembly. */
export const bindSharpSvn = (runtime = 'win-x64') =>
  bindFixture(`svn-${runtime}`, { nuget: `SharpSvn@${VERSION}`, runtime });

/** One of the package's builds in NuGet's cache, where binding it has put them all. */
export const sharpSvnBuild = (runtime: string, framework: string) =>
  join(
    process.env.NUGET_PACKAGES || join(homedir(), '.nuget/packages'),
    `sharpsvn/${VERSION}/runtimes/${runtime}/lib/${framework}/SharpSvn.dll`,
  );
