import type { Deployment } from 'kubernetes-types/apps/v1.js';
import type { Container, SecurityContext } from 'kubernetes-types/core/v1.js';
import { stringify } from 'yaml';
import { addressOf, addressVariable, layout, NOTICE, type Sidecar, USER_ID } from './layout.js';

const restricted: SecurityContext = {
  allowPrivilegeEscalation: false,
  readOnlyRootFilesystem: true,
  capabilities: { drop: ['ALL'] },
};

const sockets = { name: 'sockets', mountPath: layout.sockets };

/** A Deployment in which each pod has the application and its own sidecar. */
export function kubernetesManifest(sidecar: Sidecar): string {
  const labels = { 'app.kubernetes.io/name': `${sidecar.name}-application` };
  const application: Container = {
    name: 'application',
    image: sidecar.appImage,
    env: [{ name: addressVariable(sidecar), value: addressOf(sidecar) }],
    volumeMounts: [sockets],
    resources: { requests: { cpu: '100m', memory: '128Mi' }, limits: { memory: '512Mi' } },
    securityContext: restricted,
  };
  const deployment: Deployment = {
    apiVersion: 'apps/v1',
    kind: 'Deployment',
    metadata: { name: `${sidecar.name}-application`, labels },
    spec: {
      replicas: 1,
      selector: { matchLabels: labels },
      template: {
        metadata: { labels },
        spec: {
          securityContext: {
            runAsNonRoot: true,
            runAsUser: USER_ID,
            runAsGroup: USER_ID,
            fsGroup: USER_ID,
            seccompProfile: { type: 'RuntimeDefault' },
          },
          initContainers: [sidecarContainer(sidecar)],
          containers: [application],
          volumes: [
            // The memory that a client shares with the host is a file beside the socket.
            { name: sockets.name, emptyDir: { medium: 'Memory' } },
            { name: 'tmp', emptyDir: {} },
          ],
        },
      },
    },
  };
  return `${NOTICE}\n${stringify(deployment, { aliasDuplicateObjects: false, compat: 'yaml-1.1' })}`;
}

/** An init container that restarts is a native sidecar: it starts before the application, and stops after it. */
function sidecarContainer(sidecar: Sidecar): Container {
  // A gRPC probe dials the pod's address, which a socket does not have.
  const probe = { exec: { command: [...sidecar.entrypoint, 'probe'] }, timeoutSeconds: 5 };
  return {
    name: `${sidecar.name}-sidecar`,
    image: sidecar.tag,
    imagePullPolicy: 'IfNotPresent',
    restartPolicy: 'Always',
    volumeMounts: [sockets, { name: 'tmp', mountPath: '/tmp' }],
    startupProbe: { ...probe, periodSeconds: 1, failureThreshold: 60 },
    readinessProbe: { ...probe, periodSeconds: 10, failureThreshold: 1 },
    livenessProbe: { ...probe, periodSeconds: 10, failureThreshold: 3 },
    resources: {
      requests: { cpu: '100m', memory: `${sidecar.memory}Mi` },
      limits: { memory: `${sidecar.memory * 8}Mi` },
    },
    securityContext: restricted,
  };
}
