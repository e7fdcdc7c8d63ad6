import type { Contender, Host } from '../definitions/contenders.js';
import type { Subject } from './subject.js';

/** Each is imported only when it is used, since a first launch is timed with its imports. */
const openers: Partial<Record<Contender, (host: Host) => Promise<Subject>>> = {
  outrigger: async (host) => (await import('./outrigger.js')).openOutrigger(host),
  'outrigger-sync': async (host) => (await import('./outrigger-sync.js')).openOutriggerSync(host),
  'outrigger-grpc': async (host) => (await import('./outrigger.js')).openOutrigger(host, { sharedMemory: false }),
  service: async (host) => (await import('./service.js')).openService(host),
  socket: async () => (await import('./socket.js')).openSocket(),
  koffi: async () => (await import('./koffi.js')).openKoffi(),
  'koffi-async': async () => (await import('./koffi.js')).openKoffiAsync(),
  'node-api-dotnet': async () => (await import('./node-api-dotnet.js')).openNodeApiDotnet(),
};

export function openSubject(contender: Contender, host: Host): Promise<Subject> {
  const open = openers[contender];
  if (!open) throw new Error(`${contender} does not call the benchmark's library.`);
  return open(host);
}
