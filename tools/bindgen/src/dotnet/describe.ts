import { execFile } from 'node:child_process';
import { locatePortableHost } from '#client';
import { BindError } from '../errors/bind-error.js';

/**
 * The requests of the host's `describe` command, and their answers. `Describe/Requests.cs` is the
 * other side.
 */
interface Commands {
  /** Filters a list of files down to the assemblies that define a public type. */
  public: { request: readonly string[]; response: string[] };
  /** Finds which of the candidate files the assemblies need, and what is missing. */
  dependencies: {
    request: { assemblies: readonly string[]; candidates: readonly string[] };
    response: {
      assemblies: string[];
      nativeNames: string[];
      missing: { name: string; neededBy: string; byNetFramework: boolean }[];
      needsDesktop: boolean;
      /** The only runtime that can load the assemblies, or empty. */
      runtime: string;
    };
  };
  /** Reads the contract of the assemblies. */
  contract: {
    request: { directory: string } & Record<
      | 'assemblies'
      | 'frameworkAssemblies'
      | 'referenceDirectories'
      | 'documentation'
      | 'include'
      | 'exclude'
      | 'expose',
      readonly string[]
    >;
    /** The contract is in base64. */
    response: { contract: string; unmatched: { option: string; pattern: string; candidates: string[] }[] };
  };
}

/** The exit code with which the host says that its standard error is a message for the user. */
const INPUT_ERROR = 65;

/** Asks the .NET host about assemblies. It reads their metadata, and runs none of their code. */
export async function describe<Name extends keyof Commands>(
  command: Name,
  request: Commands[Name]['request'],
): Promise<Commands[Name]['response']> {
  const [program, ...leading] = (await locatePortableHost()).argv;
  return new Promise((resolve, reject) => {
    const options = { maxBuffer: 2 ** 29, windowsHide: true };
    const child = execFile(program, [...leading, 'describe', command], options, (cause, stdout, stderr) => {
      if (!cause) {
        resolve(JSON.parse(stdout));
      } else if (cause.code === INPUT_ERROR) {
        reject(new BindError(stderr.trim()));
      } else {
        reject(new BindError(`The .NET host could not read the library: ${stderr.trim() || cause.message}`, { cause }));
      }
    });
    // A host that dies early breaks the pipe. Its exit is what reports that.
    child.stdin?.on('error', () => {}).end(JSON.stringify(request));
  });
}
