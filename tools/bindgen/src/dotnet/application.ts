import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { DOTNET_VERSION, escapeForMsbuild, findDotnet, runMsbuild } from '#client';
import { type Assets, type GatherContext, stemOf } from './assets.js';

/** An MSBuild item, with the metadata that is used here. */
export interface Item {
  readonly FullPath: string;
  readonly PathInPackage?: string;
  readonly MSBuildSourceProjectFile?: string;
  readonly FrameworkReferenceName?: string;
}

/** The files that an application with the requested references would get. */
export interface Resolved extends Omit<Assets, 'assemblies' | 'frameworkAssemblies'> {
  /** The assemblies that the application would be compiled against. */
  readonly references: readonly Item[];
  /** NuGet's record of the restore, `project.assets.json`. */
  readonly restoreRecord: string;
}

/** Describes the empty application that MSBuild is asked to lay out. */
export interface ApplicationRequest {
  /** The project's items, as XML. */
  readonly items: string;
  /**
   * Further properties, which also reach the projects that it refers to. The values are not
   * escaped.
   */
  readonly properties?: Readonly<Record<string, string>>;
  /** Makes the error for a failure, from MSBuild's messages. */
  readonly explain: (errors: string[]) => Error;
}

const ITEMS = ['ReferenceCopyLocalPaths', 'ReferencePath'] as const;

/**
 * Has MSBuild lay out an empty application with these references. So versions, conflicts,
 * per-platform assemblies, native assets and the files that a package's own targets add all come
 * out as they do for a .NET program.
 */
export async function resolveApplication(request: ApplicationRequest, gatherContext: GatherContext): Promise<Resolved> {
  const { scratch, baseDirectory, runtime } = gatherContext;
  const dotnet = findDotnet('sdk', 'Binding a package or a project');
  const project = join(scratch, 'outrigger-bind.csproj');
  const result = join(scratch, 'result.json');
  writeFileSync(project, projectText(request.items, runtime, baseDirectory));
  // Empty copies of these files stop MSBuild from picking up those in parent folders.
  for (const name of ['Build.props', 'Build.targets', 'Packages.props']) {
    writeFileSync(join(scratch, `Directory.${name}`), '<Project />');
  }
  const properties = {
    Configuration: 'Release',
    ArtifactsPath: join(scratch, 'artifacts'),
    UseAppHost: 'false',
    NuGetAudit: 'false',
    EnableWindowsTargeting: String(runtime.startsWith('win')),
    ...request.properties,
  };
  const args = [
    ...['msbuild', project, '-restore', '-target:Build', `-getResultOutputFile:${result}`],
    ...[`-getItem:${ITEMS.join(',')}`, '-getProperty:ProjectAssetsFile,TargetDir'],
    ...Object.entries(properties).map(([name, value]) => `-p:${name}=${escapeForMsbuild(value)}`),
  ];
  const errors = await runMsbuild(dotnet, args, scratch);
  if (errors.length > 0) {
    throw request.explain(errors.map((line) => line.replace(`${project} : `, '')));
  }

  const { Items, Properties } = JSON.parse(readFileSync(result, 'utf8'));
  return { ...assetsOf(Items, Properties.TargetDir), restoreRecord: Properties.ProjectAssetsFile };
}

/** Turns the items and the output folder of the build into the library's assets. */
function assetsOf(items: Record<(typeof ITEMS)[number], Item[]>, output: string): Omit<Resolved, 'restoreRecord'> {
  const { ReferenceCopyLocalPaths: local, ReferencePath: references } = items;
  // Documentation, symbols and static libraries are of no use at run time.
  const unused = local.map(({ FullPath }) => basename(FullPath)).filter((name) => /\.(xml|pdb|lib|a)$/i.test(name));
  const built = readdirSync(output, { recursive: true, encoding: 'utf8' }).filter(
    (place) => !unused.includes(place) && statSync(join(output, place)).isFile(),
  );
  const desktop = references.filter((item) => item.FrameworkReferenceName?.startsWith('Microsoft.WindowsDesktop'));
  return {
    references,
    files: new Map(built.map((place) => [place, join(output, place)])),
    documentation: [...references, ...local].filter((item) => !item.FrameworkReferenceName).flatMap(documentationOf),
    referenceDirectories: [...new Set(desktop.map(({ FullPath }) => dirname(FullPath)))],
    platformSpecific: local.some(({ PathInPackage }) => PathInPackage?.startsWith('runtimes/')),
  };
}

/**
 * Where an assembly's documentation may be. Some packages have it for only a few of their target
 * frameworks.
 */
function documentationOf({ FullPath, PathInPackage }: Item): string[] {
  const name = `${stemOf(basename(FullPath))}.xml`;
  const root = PathInPackage && FullPath.slice(0, -PathInPackage.length);
  const parents = root ? [join(root, 'ref'), join(root, 'lib')].filter(existsSync) : [];
  const others = parents.flatMap((parent) => readdirSync(parent).map((framework) => join(parent, framework)));
  return [dirname(FullPath), ...others.sort()].map((folder) => join(folder, name));
}

/** The project file of the empty application. It copies its references, and compiles nothing. */
function projectText(items: string, runtime: string, baseDirectory: string): string {
  return `<Project Sdk="Microsoft.NET.Sdk">
  <PropertyGroup>
    <TargetFramework>net${DOTNET_VERSION}.0${runtime.startsWith('win') ? '-windows' : ''}</TargetFramework>
    <OutputType>Exe</OutputType>
    <RuntimeIdentifier>${runtime}</RuntimeIdentifier>
    <Platform>${runtime.split('-').at(-1)}</Platform>
    <SkipCompilerExecution>true</SkipCompilerExecution>
    <CopyBuildOutputToOutputDirectory>false</CopyBuildOutputToOutputDirectory>
    <ProduceReferenceAssembly>false</ProduceReferenceAssembly>
    <DebugType>none</DebugType>
    <SelfContained>false</SelfContained>
    <GenerateDependencyFile>false</GenerateDependencyFile>
    <GenerateRuntimeConfigurationFiles>false</GenerateRuntimeConfigurationFiles>
    <EnableDefaultItems>false</EnableDefaultItems>
    <EnableRuntimePackDownload>false</EnableRuntimePackDownload>
    <RestoreEnablePackagePruning>false</RestoreEnablePackagePruning>
    <RestoreRootConfigDirectory>${escapeForMsbuild(baseDirectory)}</RestoreRootConfigDirectory>
    <ValidateExecutableReferencesMatchSelfContained>false</ValidateExecutableReferencesMatchSelfContained>
  </PropertyGroup>
  <ItemGroup>${items}</ItemGroup>
</Project>
`;
}
