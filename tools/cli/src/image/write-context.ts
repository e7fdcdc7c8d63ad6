import { existsSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join, resolve, sep } from 'node:path';
import { Contract, isWindowsDll, locateHost, OutriggerError } from '#client';
import type { FoundBinding } from '../lookup/find-binding.js';
import { composeFile } from './compose-file.js';
import { containerfile } from './containerfile.js';
import { addDotnetPayload } from './dotnet-payload.js';
import { ImageFiles } from './image-files.js';
import { kubernetesManifest } from './kubernetes-manifest.js';
import { layout, NOTICE, type Sidecar, USER_ID } from './layout.js';
import { addNativePayload } from './native-payload.js';
import { addDependencies } from './shared-libraries.js';

export interface ImageOptions {
  readonly out: string;
  readonly base?: string;
  readonly include?: readonly string[];
  readonly tag?: string;
  readonly appImage: string;
}

/** Writes all that a sidecar's image is built from. The same inputs give the same bytes. */
export async function writeContext({ directory, contract }: FoundBinding, options: ImageOptions) {
  const included = (options.include ?? []).map((path) => resolve(path));
  const base = options.base === 'scratch' ? undefined : options.base;
  checkTarget(contract, options);
  checkFolder(resolve(options.out), [resolve(directory), ...included]);

  const files = new ImageFiles();
  files.copy(directory, layout.binding, (name) => name === 'node_modules');
  for (const path of included) files.copy(path, path);
  const start = await addHost(files, contract, directory);
  const missing = addDependencies(files, base !== undefined).map(
    ({ name, neededBy }) => `${neededBy} needs ${name}, which this machine lacks.`,
  );
  // A package's native assets are loaded on demand, and often include some that are never used.
  if (missing.length > 0 && contract.library?.$case !== 'dotnet') {
    throw new OutriggerError('unavailable', `${missing.join(' ')} Install it, or add its folder to LD_LIBRARY_PATH.`);
  }
  if (!base) {
    files.write('/etc/passwd', `nonroot:x:${USER_ID}:${USER_ID}::/tmp:/sbin/nologin\n`);
    files.write('/etc/group', `nonroot:x:${USER_ID}:\n`);
  }

  const name = dnsLabel(contract.name);
  const sidecar = { ...start, name, base, tag: options.tag ?? `${name}-sidecar:latest`, appImage: options.appImage };
  return { ...save(options.out, files, sidecar), tag: sidecar.tag, warnings: missing };
}

async function addHost(files: ImageFiles, contract: Contract, directory: string) {
  const host = await locateHost(contract);
  if (contract.library?.$case === 'native') {
    const value = addNativePayload(files, contract.library.value, directory, host);
    // The digest stays as it is: clients compare it with theirs, and where the files lie is not their concern.
    files.write(layout.contract, Contract.encode({ ...contract, library: { $case: 'native', value } }).finish());
    return { entrypoint: [layout.host], env: {}, memory: 64 };
  }
  if (!contract.library) throw new OutriggerError('invalid_argument', 'The contract names no library. Bind it again.');
  files.write(layout.contract, Contract.encode(contract).finish());
  return { ...addDotnetPayload(files, contract.library.value, host), memory: 128 };
}

function save(out: string, files: ImageFiles, sidecar: Sidecar) {
  mkdirSync(join(out, 'empty'), { recursive: true });
  writeFileSync(join(out, 'Containerfile'), containerfile(sidecar));
  writeFileSync(join(out, 'compose.yaml'), composeFile(sidecar));
  writeFileSync(join(out, 'kubernetes.yaml'), kubernetesManifest(sidecar));
  // Version control and some archivers drop a folder that has nothing in it.
  writeFileSync(join(out, 'empty/.keep'), '');
  rmSync(join(out, 'rootfs'), { recursive: true, force: true });
  return files.saveTo(join(out, 'rootfs'));
}

function checkTarget(contract: Contract, { base, tag, appImage }: ImageOptions): void {
  const { library, name } = contract;
  if (isWindowsDll(contract)) {
    const remedy = 'Run `outrigger serve` on Windows, or on Linux with `--command wine`, and connect to that.';
    throw new OutriggerError('invalid_argument', `${name} is a Windows DLL, so it cannot go in an image. ${remedy}`);
  }
  if (process.platform !== 'linux') {
    const remedy = 'Run this command on Linux, as in a build stage or in CI.';
    throw new OutriggerError(
      'unavailable',
      `An image is made of this machine's libraries, which are not Linux's. ${remedy}`,
    );
  }
  if (library?.$case === 'dotnet' && (library.value.mixedMode || !/^(linux|$)/.test(library.value.runtime))) {
    const remedy = 'Run `outrigger serve` on its own platform, and connect to that.';
    throw new OutriggerError('invalid_argument', `${name} is not for Linux, so it cannot go in an image. ${remedy}`);
  }
  const wrong = [base, tag, appImage].find((image) => image !== undefined && !/^\w[\w./:@-]*$/.test(image));
  if (wrong !== undefined) {
    throw new OutriggerError('invalid_argument', `"${wrong}" is not an image's name, such as debian:12-slim.`);
  }
}

/** Only a folder that this command wrote is written over. */
function checkFolder(out: string, inputs: readonly string[]): void {
  const within = (inner: string, outer: string) => `${inner}${sep}`.startsWith(`${outer}${sep}`);
  const overlap = inputs.find((input) => within(out, input) || within(input, join(out, 'rootfs')));
  if (overlap) throw new OutriggerError('invalid_argument', `${out} overlaps ${overlap}. Choose another --out.`);

  const entries = existsSync(out) ? readdirSync(out) : [];
  const isOurs = (file: string) => entries.includes(file) && readFileSync(join(out, file), 'utf8').startsWith(NOTICE);
  const foreign = [
    ...['Containerfile', 'compose.yaml', 'kubernetes.yaml'].filter((file) => entries.includes(file) && !isOurs(file)),
    ...['rootfs', 'empty'].filter((folder) => entries.includes(folder) && !isOurs('Containerfile')),
  ];
  if (foreign.length > 0) {
    const message = `${join(out, foreign[0] ?? '')} was not written by \`outrigger image\`. Move it, or choose another --out.`;
    throw new OutriggerError('invalid_argument', message);
  }
}

/** Short enough to take a suffix, in Kubernetes' 63 characters. */
function dnsLabel(name: string): string {
  const label = name
    .toLowerCase()
    .replace(/[^a-z0-9]+/g, '-')
    .slice(0, 40)
    .replace(/^-|-$/g, '');
  return /^[a-z]/.test(label) ? label : `lib${label}`;
}
