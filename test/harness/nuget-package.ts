import { existsSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { cache } from './paths.js';
import { run } from './run.js';

/** Downloads a package into NuGet's own cache, unless it is there, and gives its folder. */
export async function nugetPackage(name: string, version: string): Promise<string> {
  const folder = join(process.env.NUGET_PACKAGES || join(homedir(), '.nuget/packages'), name.toLowerCase(), version);
  // NuGet writes this file last.
  if (existsSync(join(folder, '.nupkg.metadata'))) return folder;

  mkdirSync(cache, { recursive: true });
  const project = mkdtempSync(join(cache, 'download-'));
  try {
    writeFileSync(
      join(project, 'download.csproj'),
      `<Project Sdk="Microsoft.NET.Sdk">
         <PropertyGroup><TargetFramework>net10.0</TargetFramework></PropertyGroup>
         <ItemGroup><PackageDownload Include="${name}" Version="[${version}]" /></ItemGroup>
       </Project>`,
    );
    const { code, stdout, stderr } = await run('dotnet', ['restore', project, '--disable-build-servers']);
    if (code !== 0) throw new Error(`NuGet could not download ${name} ${version}:\n${stdout}${stderr}`);
    return folder;
  } finally {
    rmSync(project, { recursive: true, force: true });
  }
}
