import { type ErrorDetails, OutriggerError } from '../api/outrigger-error.js';
import type { Loss } from '../client/host-source.js';
import type { Request } from '../session/request.js';
import type { Exit } from './host-process.js';
import type { Progress } from './private-folder.js';

/** What is known of a host that has ended. */
export interface Death extends Exit {
  readonly stderr: string;
  /** Why the client killed it, if it did. */
  readonly killedBecause?: string;
  /** Set if it ended itself for using too much memory. */
  readonly memory?: { readonly limit: number; readonly actual: number };
}

const STDERR_CHARACTERS = 8192;
const BACKTRACE_LINES = 64;
const QUOTED_LINES = 5;
const BACKTRACE_MARK = 'outrigger: backtrace\n';

const signals: Record<string, string> = {
  SIGSEGV: 'an invalid memory access or a stack overflow',
  SIGBUS: 'an invalid memory access',
  SIGFPE: 'an arithmetic fault, such as division by zero',
  SIGABRT: 'an abort',
  SIGILL: 'an illegal instruction',
  SIGKILL: 'a kill from outside, perhaps for lack of memory',
};

/** Windows has no signals: a process that faults exits with the fault's status. */
const statuses = new Map([
  [0xc0000005, 'an invalid memory access'],
  [0xc000001d, 'an illegal instruction'],
  [0xc0000094, 'a division by zero'],
  [0xc00000fd, 'a stack overflow'],
  [0xc0000374, 'a corrupted heap'],
  [0xc0000409, 'an abort'],
  [0xe0434352, 'an unhandled .NET exception'],
]);

/** The errors for a launched host's death. `calls` are the unanswered ones, oldest first. */
export function reportCrash(death: Death, calls: readonly Request[], progressOf: (call: number) => Progress): Loss {
  // The newest is the innermost. A task that is only waiting is a less likely cause than a call that holds a thread.
  const running = calls.filter(({ call }) => progressOf(call.id) === 'running');
  const culprit = running.findLast(({ signature }) => !signature?.asynchronous) ?? running.at(-1);
  const member = culprit?.outgoing.member;
  const summary = `The host ${describeDeath(death)}${member && !death.killedBecause ? ` while running ${member}` : ''}.`;
  const create = (note: string, started?: boolean): OutriggerError =>
    new OutriggerError(death.memory ? 'limit' : 'crashed', `${summary}${note}${quoteStderr(death)}`, {
      ...detailsOf(death),
      member,
      started,
    });

  return {
    error: create(''),
    errorFor(request) {
      const own = request.outgoing.member;
      if (request === culprit) return create('', true);
      return progressOf(request.call.id) === 'waiting'
        ? create(` This call to ${own} had not started, so it is safe to repeat.`, false)
        : create(` This call to ${own} may have run, but its result was lost.`, true);
    },
  };
}

/** Completes "The host …". */
export function describeDeath({ signal, exitCode, killedBecause, memory }: Death): string {
  if (memory) return `was ended at ${memory.actual} bytes of memory, since maxMemory allows ${memory.limit}`;
  if (killedBecause) return `was killed, since ${killedBecause}`;
  if (signal) return `died of ${signal}${signals[signal] ? ` (${signals[signal]})` : ''}`;
  const fault = exitCode && statuses.get(exitCode);
  return fault ? `died of 0x${exitCode.toString(16)} (${fault})` : `exited with code ${exitCode}`;
}

export function detailsOf({ signal, exitCode, stderr, memory }: Death): ErrorDetails {
  return {
    signal,
    exitCode,
    stderr: splitStderr(stderr).said.slice(-STDERR_CHARACTERS),
    backtrace: splitStderr(stderr).frames.slice(0, BACKTRACE_LINES).join('\n') || undefined,
    ...(memory && { option: 'maxMemory', ...memory }),
  };
}

/** The last things that the host said, to end a message with. */
export function quoteStderr({ stderr }: Death): string {
  const lines = splitStderr(stderr)
    .said.split(/\r?\n/)
    .filter((line) => line.trim() !== '');
  const last = lines.slice(-QUOTED_LINES).map((line) => `\n  ${line.slice(0, 500)}`);
  return last.length > 0 ? ` Its last words:${last.join('')}` : '';
}

/** Parts the stack frames from the rest, which they would otherwise push out of sight. */
function splitStderr(stderr: string): { said: string; frames: string[] } {
  const mark = stderr.lastIndexOf(BACKTRACE_MARK);
  if (mark >= 0) {
    return {
      said: stderr.slice(0, mark),
      frames: stderr
        .slice(mark + BACKTRACE_MARK.length)
        .trimEnd()
        .split('\n'),
    };
  }
  const lines = stderr.split(/\r?\n/);
  const isFrame = (line: string): boolean => /^ +at \S/.test(line);
  return { said: lines.filter((line) => !isFrame(line)).join('\n'), frames: lines.filter(isFrame) };
}
