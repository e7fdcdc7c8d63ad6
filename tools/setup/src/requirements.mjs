import { existsSync, readdirSync } from 'node:fs';
import { isOnPath } from './shell.mjs';

/** Debian's and Ubuntu's packages, by what they are for. */
const groups = {
  nativeHost: [
    'g++',
    'cmake',
    'make',
    'ninja-build',
    'pkg-config',
    'libgrpc++-dev',
    'libprotobuf-dev',
    'protobuf-compiler',
    'protobuf-compiler-grpc',
    'libffi-dev',
  ],
  // With the native host's own tools, these cross-build it. dpkg-dev unpacks the sources of what it links.
  windowsHosts: ['g++-mingw-w64-x86-64-posix', 'g++-mingw-w64-i686-posix', 'dpkg-dev'],
  // The 32-bit Wine can upgrade many of the machine's packages, so only the Windows tests ask for it.
  wine: ['wine', 'wine64', 'wine32:i386'],
  // clang and lld build DLLs with Microsoft's ABI.
  windowsLibraries: ['clang', 'lld', 'libz-mingw-w64', 'libz-mingw-w64-dev', 'libsqlite3-dev', 'openssl'],
  // The Windows hosts' gRPC server is also built for Linux, to be tested there.
  unitTests: ['doctest-dev', 'libnghttp2-dev'],
  zlibBinding: ['libclang-dev', 'zlib1g-dev'],
  realLibraries: [
    'libsqlite3-dev',
    'libexpat1-dev',
    'libgit2-dev',
    'libtinyxml2-dev',
    'libleveldb-dev',
    'libbox2d-dev',
    'libboost-dev',
    'libpugixml-dev',
    'libjsoncpp-dev',
    'libssl-dev',
    'libfreetype-dev',
    'fonts-dejavu-core',
    'libfftw3-dev',
    'libpcre2-dev',
    'libglib2.0-dev',
    'libre2-dev',
    'libgeos-dev',
    'libpoppler-cpp-dev',
    'liblua5.4-dev',
    'libjpeg-dev',
    'libpng-dev',
    'git',
    'binutils',
  ],
  deployment: ['buildah', 'nginx-light', 'openssl', 'python3-grpcio', 'python3-protobuf'],
  linters: ['clang-format', 'clang-tidy'],
};

/** What each of the package's scripts needs. */
export const purposes = {
  build: groups.nativeHost,
  start: [...groups.nativeHost, ...groups.zlibBinding],
  bench: [...groups.nativeHost, ...groups.zlibBinding, 'libgit2-dev'],
  test: [
    ...groups.nativeHost,
    ...groups.unitTests,
    ...groups.zlibBinding,
    ...groups.realLibraries,
    ...groups.deployment,
  ],
  lint: [...groups.nativeHost, ...groups.unitTests, ...groups.linters],
  // The .NET half needs no package.
  dotnet: [],
  pack: [...groups.nativeHost, ...groups.windowsHosts],
  windows: [
    ...groups.nativeHost,
    ...groups.windowsHosts,
    ...groups.zlibBinding,
    ...groups.wine,
    ...groups.windowsLibraries,
    ...groups.linters,
  ],
};

/** A package is not needed if what it provides came some other way. @type {Record<string, () => boolean>} */
const alternatives = {
  'g++': () => isOnPath('c++'),
  cmake: () => isOnPath('cmake'),
  make: () => isOnPath('make'),
  'ninja-build': () => isOnPath('ninja'),
  'pkg-config': () => isOnPath('pkg-config'),
  git: () => isOnPath('git'),
  'clang-format': () => isOnPath('clang-format'),
  'clang-tidy': () => isOnPath('clang-tidy'),
  'nginx-light': () => existsSync('/usr/sbin/nginx'),
  'libclang-dev': () => Boolean(process.env.OUTRIGGER_LIBCLANG) || hasLibclang(),
};

/** @param {string} name */
export function hasAlternative(name) {
  return alternatives[name]?.() ?? false;
}

/** Any version will do, if it has both the library and the compiler's own headers. */
function hasLibclang() {
  const folders = readdirSync('/usr/lib').flatMap((name) => (name.startsWith('llvm-') ? `/usr/lib/${name}/lib` : []));
  return folders.some(
    (folder) =>
      existsSync(`${folder}/clang`) && readdirSync(folder).some((file) => /^libclang(-[\d.]+)?\.so/.test(file)),
  );
}
