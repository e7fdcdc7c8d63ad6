import { type ErrorDetails, OutriggerError } from '../api/outrigger-error.js';
import type { Loss } from '../scheduling/host-source.js';
import type { Request } from '../session/request.js';
import type { Exit } from './host-process.js';
import type { Progress } from './private-folder.js';
import { describeException, isKnownException } from './windows-exceptions.js';

/** What is known of a host that has ended. */
export interface HostDeath extends Exit {
  readonly stderr: string;
  /** Why the client killed it, if it did. */
  readonly killedBecause?: string;
  /** The Windows exception that it reported. Under Wine, its exit code has only the low byte of this. */
  readonly exception?: number;
  /** Set if the library went past the end of the host's memory. See `Notice`. */
  readonly overrun?: string;
  readonly parameter?: string;
  /** Set if it ended itself for using too much memory. */
  readonly memory?: { readonly limit: number; readonly actual: number };
}

/** How much of the host's standard error goes into an error's fields, and into its message. */
const STDERR_CHARACTERS = 8192;
const BACKTRACE_LINES = 64;
const QUOTED_LINES = 5;
/** The line that the native host writes before its backtrace. */
const BACKTRACE_MARK = 'outrigger: backtrace\n';

/** What each fatal signal usually means. */
const signals: Record<string, string> = {
  SIGSEGV: 'an invalid memory access or a stack overflow',
  SIGBUS: 'an invalid memory access',
  SIGFPE: 'an arithmetic fault, such as division by zero',
  SIGABRT: 'an abort',
  SIGILL: 'an illegal instruction',
  SIGKILL: 'a kill from outside, perhaps for lack of memory',
};

/**
 * Makes the errors for a launched host's death. `calls` are the unanswered calls, oldest first, and
 * `progressOf` says from the journal how far each had got.
 */
export function reportCrash(death: HostDeath, calls: readonly Request[], progressOf: (call: number) => Progress): Loss {
  // Blame the newest running call, since nested calls are newer than those around them. A task that
  // is only waiting is a less likely cause than a call that holds a thread.
  const running = calls.filter(({ call }) => progressOf(call.id) === 'running');
  const crashedCall = running.findLast(({ signature }) => !signature?.asynchronous) ?? running.at(-1);
  const member = crashedCall?.context.member;
  const during = member && !death.killedBecause ? ` while running ${member}` : '';
  const summary = `The host ${death.overrun ? 'was stopped' : describeDeath(death)}${during}${death.overrun ? `: ${death.overrun}` : ''}.`;
  const create = (note: string, started?: boolean): OutriggerError =>
    new OutriggerError(death.memory ? 'limit' : 'crashed', `${summary}${note}${quoteStderr(death)}`, {
      ...detailsOf(death),
      member,
      parameter: death.parameter || undefined,
      started,
    });

  return {
    error: create(''),
    errorFor(request) {
      const own = request.context.member;
      if (request === crashedCall) return create('', true);
      return progressOf(request.call.id) === 'waiting'
        ? create(` This call to ${own} had not started, so it is safe to repeat.`, false)
        : create(` This call to ${own} may have run, but its result was lost.`, true);
    },
  };
}

/** How the host ended, in words that complete "The host …". */
export function describeDeath({ signal, exitCode, exception, killedBecause, memory }: HostDeath): string {
  if (memory) {
    return `was ended at ${memory.actual} bytes of memory, since maxMemory allows ${memory.limit}`;
  }
  if (killedBecause) return `was killed, since ${killedBecause}`;
  if (exception !== undefined) return `died of ${describeException(exception)}`;
  if (signal) {
    const meaning = signals[signal];
    return meaning ? `died of ${signal} (${meaning})` : `died of ${signal}`;
  }
  // Windows has no signals: a process that faults exits with the exception's code.
  return exitCode && isKnownException(exitCode)
    ? `died of ${describeException(exitCode)}`
    : `exited with code ${exitCode}`;
}

/** The fields of an error that describe the host's death. */
export function detailsOf({ signal, exitCode, exception, stderr, memory }: HostDeath): ErrorDetails {
  return {
    signal: exception === undefined ? signal : undefined,
    exitCode: exception ?? exitCode,
    stderr: splitStderr(stderr).text.slice(-STDERR_CHARACTERS),
    backtrace: splitStderr(stderr).frames.slice(0, BACKTRACE_LINES).join('\n') || undefined,
    ...(memory && { option: 'maxMemory', ...memory }),
  };
}

/** The last lines of the host's standard error, to end a message with. */
export function quoteStderr({ stderr }: HostDeath): string {
  const lines = splitStderr(stderr)
    .text.split(/\r?\n/)
    .filter((line) => line.trim() !== '');
  const last = lines.slice(-QUOTED_LINES).map((line) => `\n  ${line.slice(0, 500)}`);
  return last.length > 0 ? ` Its last words:${last.join('')}` : '';
}

/**
 * Separates the stack frames from the rest of the text, which they would otherwise push out of
 * sight.
 */
function splitStderr(stderr: string): { text: string; frames: string[] } {
  const mark = stderr.lastIndexOf(BACKTRACE_MARK);
  if (mark >= 0) {
    return {
      text: stderr.slice(0, mark),
      frames: stderr
        .slice(mark + BACKTRACE_MARK.length)
        .trimEnd()
        .split('\n'),
    };
  }
  const lines = stderr.split(/\r?\n/);
  const isFrame = (line: string): boolean => /^ +at \S/.test(line);
  return { text: lines.filter((line) => !isFrame(line)).join('\n'), frames: lines.filter(isFrame) };
}
