import { stringify } from 'yaml';
import { addressOf, addressVariable, layout, NOTICE, type Sidecar, USER_ID } from './layout.js';

/** The memory that a client shares with the host is a file beside the socket, so it must not be on a disk. */
const inMemory = { type: 'tmpfs', device: 'tmpfs', o: `uid=${USER_ID},gid=${USER_ID},mode=0755` };

/** The sidecar and an application, which share a socket through a volume. */
export function composeFile(sidecar: Sidecar): string {
  const service = `${sidecar.name}-sidecar`;
  const volumes = [`sockets:${layout.sockets}`];
  const compose = {
    services: {
      [service]: {
        build: { context: '.', dockerfile: 'Containerfile' },
        image: sidecar.tag,
        restart: 'unless-stopped',
        init: true,
        read_only: true,
        cap_drop: ['ALL'],
        security_opt: ['no-new-privileges:true'],
        tmpfs: ['/tmp:mode=1777'],
        volumes,
        stop_grace_period: '15s',
        healthcheck: {
          test: ['CMD', ...sidecar.entrypoint, 'probe'],
          interval: '10s',
          timeout: '5s',
          start_period: '60s',
        },
      },
      application: {
        image: sidecar.appImage,
        // The socket belongs to the sidecar's user.
        user: `${USER_ID}:${USER_ID}`,
        environment: { [addressVariable(sidecar)]: addressOf(sidecar) },
        volumes,
        depends_on: { [service]: { condition: 'service_healthy' } },
      },
    },
    volumes: { sockets: { driver_opts: inMemory } },
  };
  return `${NOTICE}\n${stringify(compose, { aliasDuplicateObjects: false, compat: 'yaml-1.1' })}`;
}
