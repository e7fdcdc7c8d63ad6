import { noteHostOutput } from '../event-loop/host-output.js';
import { ChildHostProcess } from './child-host-process.js';
import type { HostProcess } from './host-process.js';
import { planSpawn, type StartOptions, serializeContract, startHost } from './start-host.js';

type ThreadedModule = typeof import('./threaded-host-process.js');

/** Starts a launched host's process, in the way that its kind of client needs. */
export function startProcess(options: StartOptions, isSync: boolean, forwardsOutput: boolean): HostProcess {
  if (!isSync) {
    const forwarding = { stdout: forwardTo('stdout'), stderr: forwardTo('stderr') };
    return new ChildHostProcess(startHost({ ...options, output: ['pipe', 'pipe'] }), forwardsOutput ? forwarding : {});
  }
  // Node makes a pipe non-blocking when it first uses it, and spawning undoes that. In the other order,
  // the library would lose output whenever the pipe that it shares is full.
  if (forwardsOutput) void process.stdout;
  const { ThreadedHostProcess } = require('./threaded-host-process.js') as ThreadedModule;
  const plan = planSpawn({ ...options, settings: { ...options.settings, notices: 'stderr' } });
  return new ThreadedHostProcess(plan, serializeContract(options.contract), forwardsOutput);
}

function forwardTo(stream: 'stdout' | 'stderr'): (bytes: Buffer) => void {
  return (bytes) => {
    noteHostOutput();
    process[stream].write(bytes);
  };
}
