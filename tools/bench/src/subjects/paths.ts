import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));

export const serviceProto = join(projectRoot, 'services/bench.proto');

/** What `build-subjects.ts` makes. */
export const built = {
  native: join(projectRoot, 'build/native'),
  dotnet: join(projectRoot, 'build/published'),
  cells: join(projectRoot, 'build/cells'),
  bindings: join(projectRoot, 'build/bindings'),
};

export const nativeLibrary = join(built.native, 'libbench.so');
export const dotnetLibrary = join(built.dotnet, 'Bench.dll');
