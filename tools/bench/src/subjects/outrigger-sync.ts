import type { Host } from '../definitions/contenders.js';
import { launchSyncBinding } from './launch-binding.js';
import type { DotnetMembers, NativeMembers } from './members.js';
import type { Subject } from './subject.js';

/** The library through its binding's `sync.js`, whose calls return their values. */
export function openOutriggerSync(host: Host): Promise<Subject> {
  return host === 'native' ? openNative() : openDotnet();
}

async function openNative(): Promise<Subject> {
  const client = await launchSyncBinding<NativeMembers>('native');
  return {
    pid: client.$pid,
    add: (a, b) => client.add(a, b),
    sumAnswers: client.sum_answers,
    checksum: client.checksum,
    pattern: client.pattern,
    close: () => client.$close(),
  };
}

async function openDotnet(): Promise<Subject> {
  const client = await launchSyncBinding<DotnetMembers>('dotnet');
  const { Library } = client.Bench;
  return {
    pid: client.$pid,
    add: (a, b) => client.Bench.Library.Add(a, b),
    sumAnswers: Library.SumAnswers,
    checksum: Library.Checksum,
    pattern: Library.Pattern,
    close: () => client.$close(),
  };
}
