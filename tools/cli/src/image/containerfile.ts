import { addressOf, layout, NOTICE, type Sidecar, USER_ID } from './layout.js';

export function containerfile(sidecar: Sidecar): string {
  const user = `${USER_ID}:${USER_ID}`;
  const env = {
    LD_LIBRARY_PATH: layout.libraries,
    OUTRIGGER_CONTRACT: layout.contract,
    OUTRIGGER_DIRECTORY: layout.binding,
    OUTRIGGER_LISTEN: addressOf(sidecar),
    ...sidecar.env,
  };
  const writable = sidecar.base ? [layout.sockets] : [layout.sockets, '/tmp'];
  return [
    NOTICE,
    `FROM ${sidecar.base ?? 'scratch'}`,
    'COPY rootfs/ /',
    "# With no shell, this is the way to make a folder that is the user's. A new volume takes its owner from it.",
    ...writable.map((folder) => `COPY --chown=${user} empty/ ${folder}/`),
    ...Object.entries(env).map(([name, value]) => `ENV ${name}=${value}`),
    `USER ${user}`,
    `ENTRYPOINT ${JSON.stringify(sidecar.entrypoint)}`,
    '',
  ].join('\n');
}
