import { chmodSync, cpSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { parse } from 'yaml';
import {
  bindFixture,
  compileLibrary,
  root,
  run,
  runCli,
  runNode,
  scratchDirectory,
  typeCheck,
} from '../harness/index.js';
import { buildImage } from './buildah.js';
import { makeCertificates } from './certificates.js';
import { api, bindDepot, take, upTo } from './depot.js';
import { closing, shortDirectory, startProcess, TOKEN } from './start-server.js';

const SLOW = { timeout: 600_000 };
const texts = ['Containerfile', 'compose.yaml', 'kubernetes.yaml'];
const read = (...parts: string[]) => readFileSync(join(...parts), 'utf8');
const filesOf = (context: string) => readdirSync(join(context, 'rootfs'), { recursive: true }).map(String);

async function writeContext(binding: { directory: string }, ...args: string[]) {
  const context = shortDirectory();
  expect(await runCli(['image', binding.directory, '--out', context, ...args])).toMatchObject({ code: 0, stderr: '' });
  return context;
}

/** Builds a context and starts it as its manifest would, then runs the manifest's probe in it. */
async function startSidecar(context: string) {
  const image = await buildImage(context);
  const { initContainers, containers } = parse(read(context, 'kubernetes.yaml')).spec.template.spec;
  const inside = containers[0].env[0].value.slice('unix:'.length);
  const sockets = shortDirectory();
  chmodSync(sockets, 0o777);
  const command = (argv: string[]) => image.command(`${sockets}:${dirname(inside)}`, argv);
  const start = (...flags: string[]) => {
    const sidecar = startProcess(command([...image.config.Entrypoint, ...flags]));
    onTestFinished(async () => {
      // The container has a session of its own, which the end of buildah's group would miss.
      sidecar.child.kill('SIGTERM');
      await sidecar.exited;
    });
    return sidecar.listening();
  };
  expect(await start()).toBe(`unix:${inside}`);
  const [program, ...args] = command(initContainers[0].livenessProbe.exec.command);
  expect(await run(program, args)).toMatchObject({ code: 0 });
  return { ...image, start, volume: sockets, address: `unix:${join(sockets, basename(inside))}` };
}

test('examples/sidecar runs against its image, which is under 40 MB', SLOW, async () => {
  const [example, cwd] = [join(root, 'examples/sidecar'), scratchDirectory()];
  for (const file of ['main.ts', 'outrigger.config.ts']) cpSync(join(example, file), join(cwd, file));
  expect(await runCli(['bind'], { cwd })).toMatchObject({ code: 0 });
  expect(await runCli(['image', 'zlib', '--out', 'deploy'], { cwd })).toMatchObject({ code: 0 });
  for (const file of texts) expect(read(cwd, 'deploy', file)).toBe(read(example, 'deploy', file));
  const { address, bytes } = await startSidecar(join(cwd, 'deploy'));
  const main = await runNode(['--import', 'tsx', 'main.ts'], { cwd, env: { ...process.env, ZLIB_ADDRESS: address } });
  expect(main.stdout).toBe('The sidecar says that the CRC-32 is cbf43926.\n');
  expect(bytes).toBeGreaterThan(1e6);
  expect(bytes).toBeLessThan(40e6);
});

test('a .NET image has no Node, serves as a user that is not root, and can use TLS', SLOW, async () => {
  const depot = await bindDepot('dotnet');
  const context = await writeContext(depot);
  expect(filesOf(context).filter((file) => /(^|\/)(node|sh|libnode.*)$/.test(file))).toEqual([]);
  const { address, start, volume } = await startSidecar(context);
  const library = api(await closing(depot.connect(address)));
  expect(await library.UserId()).toBe(65532);
  const ticks = await library.Ticked.subscribe();
  await library.Tick(3);
  expect(await take(ticks, 3)).toEqual(upTo(3));

  // TLS needs libraries that the runtime opens by name.
  const { authority, server } = makeCertificates(volume);
  for (const file of [server.certFile, server.keyFile]) chmodSync(file, 0o644);
  writeFileSync(join(volume, 'token'), TOKEN);
  const files = { '--token-file': 'token', '--tls-cert': 'server.pem', '--tls-key': 'server.key' };
  const flags = Object.entries(files).flatMap(([flag, file]) => [flag, `/run/outrigger/${file}`]);
  const secure = await start('--listen', '127.0.0.1:0', ...flags);
  const client = await closing(depot.connect(secure, { token: TOKEN, tls: { ca: authority.cert } }));
  expect(await api(client).Add(1, 2)).toBe(3);
});

test('a C++ image holds the shim, the library, what that links to, and what --include names', SLOW, async () => {
  const sources = shortDirectory();
  const write = (name: string, text: string) => {
    writeFileSync(join(sources, name), text);
    return join(sources, name);
  };
  const inner = await compileLibrary('image-inner', [write('inner.c', 'int stock(void) { return 42; }')]);
  const header = write('outer.h', '#include <string>\nstd::string report(const std::string &path);');
  const source = `#include <fstream>\n#include <unistd.h>\n#include "outer.h"\nextern "C" int stock();
    std::string report(const std::string &path) {
      std::string word;
      std::ifstream(path) >> word;
      return std::to_string(stock()) + " " + word + " for " + std::to_string(getuid());
    }`;
  const flags = [`-L${dirname(inner)}`, '-limage-inner', '-Wl,-rpath,$ORIGIN'];
  const library = await compileLibrary('image-outer', [write('outer.cc', source)], flags);
  const binding = await bindFixture('outer', { headers: [header], library, language: 'c++' });
  const data = write('data.txt', 'crates');
  const context = await writeContext(binding, '--include', data);
  const client = await closing(binding.connect((await startSidecar(context)).address));
  expect(await client.report(data)).toBe('42 crates for 65532');

  rmSync(inner);
  expect(await runCli(['image', binding.directory, '--out', context])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/libimage-outer\.so needs libimage-inner\.so/),
  });
});

test('the manifests fit the published types of Kubernetes, and confine the sidecar', async () => {
  const depot = await bindDepot('native');
  const context = await writeContext(depot, '--tag', 'depot:1', '--app-image', 'shop:2');
  const manifest = parse(read(context, 'kubernetes.yaml'));
  const check = (value: object) =>
    typeCheck(
      depot.directory,
      `import type { Deployment } from 'kubernetes-types/apps/v1.js';
      export const deployment: Deployment = ${JSON.stringify(value)};`,
    );
  expect(await check(manifest)).toBe('');
  expect(await check({ ...manifest, spec: { ...manifest.spec, replica: 1 } })).toMatch(/replica/);

  const sockets = { name: 'sockets', mountPath: '/run/outrigger' };
  const probe = { exec: { command: ['/app/outrigger-host', 'probe'] } };
  expect(manifest.spec.template.spec).toMatchObject({
    securityContext: { runAsNonRoot: true },
    initContainers: [
      {
        image: 'depot:1',
        restartPolicy: 'Always',
        startupProbe: probe,
        livenessProbe: probe,
        volumeMounts: expect.arrayContaining([sockets]),
        resources: { limits: { memory: expect.any(String) } },
        securityContext: { readOnlyRootFilesystem: true },
      },
    ],
    containers: [{ image: 'shop:2', volumeMounts: [sockets] }],
    volumes: expect.arrayContaining([{ name: 'sockets', emptyDir: { medium: 'Memory' } }]),
  });
  const volumes = ['sockets:/run/outrigger'];
  const compose = parse(read(context, 'compose.yaml'));
  expect(compose.volumes.sockets.driver_opts).toEqual({
    type: 'tmpfs',
    device: 'tmpfs',
    o: 'uid=65532,gid=65532,mode=0755',
  });
  expect(compose.services).toMatchObject({
    'native-sidecar': { read_only: true, volumes, healthcheck: { test: ['CMD', ...probe.exec.command] } },
    application: { image: 'shop:2', volumes, environment: { NATIVE_ADDRESS: 'unix:/run/outrigger/native.sock' } },
  });
});

test('--base names a base image, which then supplies glibc', async () => {
  const context = await writeContext(await bindDepot('native', 'based'), '--base', 'debian:12-slim');
  expect(read(context, 'Containerfile')).toMatch(/^FROM debian:12-slim$/m);
  expect(filesOf(context)).toContain('app/lib/libdepot.so');
  expect(filesOf(context).filter((file) => /libc\.so|ld-linux|passwd/.test(file))).toEqual([]);
});

test('files that the command did not write are never replaced', async () => {
  const [{ directory }, out] = [await bindDepot('native', 'careful'), shortDirectory()];
  mkdirSync(join(out, 'rootfs'));
  writeFileSync(join(out, 'rootfs/notes.txt'), 'precious');
  expect(await runCli(['image', directory, '--out', out])).toMatchObject({
    code: 1,
    stderr: expect.stringMatching(/rootfs was not written by/),
  });
  expect(read(out, 'rootfs/notes.txt')).toBe('precious');
});
