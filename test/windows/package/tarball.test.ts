// The whole tarball, as a Linux user gets it. It reads the hosts with MinGW's objdump, and runs them with Wine.
import { mkdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { UserProject } from '../../packaging/user-project.js';
import { addScaleSdk, pack } from './pack.js';

const project = new UserProject();
const dist = join(project.installed, 'apps/host-cpp/dist');
const cli = [process.execPath, join(project.installed, 'tools/cli/bin/outrigger.js')];
const call = [...cli, 'call', 'scale', 'Scale_PointerSize', '--command', 'wine'];

/** The DLLs that every Windows has. */
const SYSTEM_DLL = /^(advapi32|bcrypt|kernel32|msvcrt|ntdll|ole32|oleaut32|psapi|shell32|user32|ws2_32)\.dll$/i;

let files: string[];

beforeAll(async () => {
  const [packed] = await Promise.all([pack(project.directory), addScaleSdk(project.directory)]);
  files = packed.files;
  await project.run(['npm', 'install', packed.tarball, '--ignore-scripts', '--prefer-offline']);
  await project.run([...cli, 'bind', 'scale', '--header', 'vendor/Scale.h', '--library', './vendor/Scale.dll']);
});

afterAll(() => project.remove());

describe.each([
  { platform: 'win32-x64', format: 'pei-x86-64', isLargeAddressAware: true },
  { platform: 'win32-ia32', format: 'pei-i386', isLargeAddressAware: false },
])('the host for $platform', ({ platform, format, isLargeAddressAware }) => {
  test('is in the tarball, stripped, and needs only DLLs of the system', async () => {
    expect(files).toContain(`apps/host-cpp/dist/${platform}/outrigger-host.exe`);
    const host = join(dist, platform, 'outrigger-host.exe');
    const report = await project.run(['x86_64-w64-mingw32-objdump', '--private-headers', '--syms', host]);
    expect(report).toContain(`file format ${format}\n`);
    expect(report).toContain('no symbols');
    expect(report.includes('large address aware')).toBe(isLargeAddressAware);
    const imported = [...report.matchAll(/DLL Name: (.*)/g)].map(([, name]) => name);
    expect(imported).toContain('KERNEL32.dll');
    expect(imported.filter((name) => !SYSTEM_DLL.test(name))).toEqual([]);
  });

  test('comes with the licences of what is linked into it', () => {
    const notices = readFileSync(join(dist, platform, 'THIRD-PARTY-NOTICES.txt'), 'utf8');
    for (const holder of ['Anthony Green', 'Tatsuhiro Tsujikawa', 'Google Inc.', 'mingw-w64 project']) {
      expect(notices).toContain(holder);
    }
  });
});

test('the packed host calls a DLL, and nothing is built', async () => {
  expect(await project.attempt(call)).toMatchObject({ stdout: '4\n', stderr: '' });
});

describe('with no built host, as after an install from git', () => {
  const env = { XDG_CACHE_HOME: join(project.directory, 'cache') };

  beforeAll(() => {
    renameSync(dist, `${dist}.aside`);
    return () => renameSync(`${dist}.aside`, dist);
  });

  test('the error names the packages that the build lacks', async () => {
    const folder = join(project.directory, 'some-tools');
    mkdirSync(folder);
    for (const program of ['wine', 'cmake', 'make']) symlinkSync(`/usr/bin/${program}`, join(folder, program));
    const { code, stderr } = await project.attempt(call, { ...env, PATH: folder });
    expect(code).toBe(1);
    expect(stderr).toContain('sudo apt-get install g++-mingw-w64-i686-posix protobuf-compiler dpkg-dev\n');
  });

  test('the first launch builds it from the shipped sources, once', { timeout: 1_800_000 }, async () => {
    // The third-party libraries are those that the checkout's own build has cached.
    const libraries = 'outrigger/windows-libraries';
    const cached = join(process.env.XDG_CACHE_HOME || join(homedir(), '.cache'), libraries);
    mkdirSync(cached, { recursive: true });
    mkdirSync(join(env.XDG_CACHE_HOME, 'outrigger'), { recursive: true });
    symlinkSync(cached, join(env.XDG_CACHE_HOME, libraries));

    expect(await project.attempt(call, env)).toMatchObject({
      stdout: '4\n',
      stderr: expect.stringContaining('building the native host for win32-ia32'),
    });
    expect(await project.attempt(call, env)).toMatchObject({ stdout: '4\n', stderr: '' });
  });
});
