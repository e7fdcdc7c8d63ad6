// What a Windows user does, in order, with Node for Windows: install the tarball, bind a 32-bit DLL, call it, serve it.
import { mkdirSync, readdirSync, readFileSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, onTestFinished, test } from 'vitest';
import { makeCertificates } from '../../deploy/certificates.js';
import { nugetPackage, until } from '../../harness/index.js';
import { windowsPath } from '../../harness/windows.js';
import { provideNodeForWindows } from './node-for-windows.js';
import { addScaleSdk, pack } from './pack.js';
import { WindowsProject } from './windows-project.js';

const cli = 'node_modules\\outrigger\\tools\\cli\\bin\\outrigger.js';
const bind = [cli, 'bind', 'scale', '--header', 'vendor\\Scale.h', '--library', '.\\vendor\\Scale.dll', '--sync'];
const call = [cli, 'call', 'scale', 'Scale_PointerSize'];
const TOKEN = 'the-token-of-this-test';

let project: WindowsProject;
let withLibclang: object;

beforeAll(async () => {
  const [node, libclang] = await Promise.all([
    provideNodeForWindows(),
    nugetPackage('libclang.runtime.win-x64', '21.1.8'),
  ]);
  withLibclang = { OUTRIGGER_LIBCLANG: windowsPath(join(libclang, 'runtimes/win-x64/native/libclang.dll')) };
  project = new WindowsProject(node);
  const [{ tarball }] = await Promise.all([pack(project.directory), addScaleSdk(project.directory)]);
  await project.install(tarball);
  await project.run(bind, withLibclang);
});

afterAll(() => project?.remove());

test('npm has made the command, and its script calls the DLL', async () => {
  // Wine's cmd.exe cannot run npm's batch files, so the tests run the script that this one names.
  const batchFile = readFileSync(join(project.directory, 'node_modules/.bin/outrigger.cmd'), 'utf8');
  expect(batchFile).toContain('outrigger\\tools\\cli\\bin\\outrigger.js');
  expect(await project.run(call)).toBe('4');
});

test('a 64-bit Node launches the 32-bit DLL, is called back, and outlives its crash', async () => {
  const { stdout, stderr } = await project.start(['launch.mjs']).ended;
  expect(stderr).toContain('outrigger: backtrace');
  expect(JSON.parse(stdout)).toEqual({
    node: 'win32-x64',
    readings: [100, 200, 300],
    crash: { code: 'crashed', member: 'Scale_Break', message: expect.stringMatching(/0xC0000005 .*access violation/) },
    pointerSize: 4,
    weighing: { result: 1, net: 950 },
    labelLength: 8,
  });
});

test('a synchronous client calls the DLL, is called back, and outlives its crash', async () => {
  const { stdout } = await project.start(['sync.mjs']).ended;
  expect(JSON.parse(stdout)).toEqual({ readings: [100, 200, 300], crash: 0xc0000005, pointerSize: 4 });
});

test.each(['return', 'exit'])(
  'a program that ends by %s unloads the DLL in order, and leaves no files',
  async (how) => {
    const temporary = join(project.directory, `temporary-${how}`);
    mkdirSync(temporary);
    await project.run(['leave.mjs', windowsPath(temporary), how]);
    expect(readdirSync(project.directory)).toContain(`${how}.log`);
    expect(readdirSync(temporary)).toEqual([]);
  },
);

test('binding again replaces the binding', async () => {
  const contract = () => readFileSync(join(project.directory, 'bindings/scale/contract.json'), 'utf8');
  const before = contract();
  project.write('bindings/scale/contract.json', '{}');
  await project.run(bind, withLibclang);
  expect(contract()).toBe(before);
});

test('binding again while a program uses the folder says to close it, and keeps the binding', async () => {
  const holder = project.start([
    '--eval',
    "process.chdir('bindings/scale'); console.log('in'); setTimeout(() => {}, 1e5)",
  ]);
  onTestFinished(holder.stop);
  await until(() => holder.output().stdout, 60_000);
  const { code, stderr } = await project.start(bind, withLibclang).ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(/Cannot write .*scale.*Close the programs that use that folder/);
  expect(readdirSync(join(project.directory, 'bindings'))).toEqual(['scale']);
});

test('doctor says how to get libclang, and with it asks for nothing more', async () => {
  const doctor = [cli, 'doctor', 'c'];
  const without = await project.start(doctor, { OUTRIGGER_LIBCLANG: 'C:\\nowhere\\libclang.dll' }).ended;
  expect(without).toMatchObject({ code: 1, stdout: expect.stringMatching(/libclang.*(LLVM|NuGet)/s) });
  await project.run(doctor, withLibclang);
});

test('serve has TLS and a token', async () => {
  makeCertificates(project.directory);
  project.write('token.txt', `${TOKEN}\r\n`);
  const access = ['--token-file', 'token.txt', '--tls-cert', 'server.pem', '--tls-key', 'server.key'];
  const server = project.start([cli, 'serve', 'scale', '--listen', '127.0.0.1:0', ...access]);
  onTestFinished(server.stop);
  const [, address] = await until(() => {
    const { stdout, stderr } = server.output();
    if (server.child.exitCode !== null) throw new Error(`serve ended before it listened:\n${stderr}`);
    return /^listening on (\S+)\r?\n/m.exec(stdout);
  }, 90_000);

  expect(await project.run(['connect.mjs', address, TOKEN, 'authority.pem'])).toBe('4');
  expect(await project.run(['connect.mjs', address, 'another', 'authority.pem'])).toBe('unauthenticated');
  expect(await project.run(['connect.mjs', address, TOKEN])).toBe('unavailable');
});

test('with no built host, as after an install from git, the error says to use the tarball', async () => {
  const hosts = join(project.directory, 'node_modules/outrigger/apps/host-cpp/dist');
  renameSync(hosts, `${hosts}.aside`);
  onTestFinished(() => renameSync(`${hosts}.aside`, hosts));
  const { code, stderr } = await project.start(call).ended;
  expect(code).toBe(1);
  expect(stderr).toMatch(/\[unavailable\].*win32-ia32.*install the tarball/s);
});
