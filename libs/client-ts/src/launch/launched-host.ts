import { randomBytes } from 'node:crypto';
import type { LaunchOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { StreamEnd } from '../carriers/carrier.js';
import { attachError, openSession } from '../connect/open-session.js';
import { LONGEST_TIMER_MS } from '../event-loop/longest-timer.js';
import { settlesWithin } from '../event-loop/settles-within.js';
import { watchSignal } from '../event-loop/watch-signal.js';
import type { Contract } from '../generated/outrigger/v1/contract.js';
import type { HostCommand } from '../hosts/host-command.js';
import type { AttachedHost, Loss } from '../scheduling/host-source.js';
import type { SessionClient } from '../session/session.js';
import { Session } from '../session/session.js';
import type { HostDeath } from './crash-report.js';
import { describeDeath, detailsOf, quoteStderr, reportCrash } from './crash-report.js';
import { HostCheck } from './host-check.js';
import type { Exit, HostProcess } from './host-process.js';
import { hostEnvironment, hostSettings } from './host-settings.js';
import { PrivateFolder } from './private-folder.js';
import { startProcess } from './start-process.js';
import { stopBeforeExit } from './stop-before-exit.js';

/**
 * How long a host whose stream has ended gets to exit by itself, so that its own reason is
 * reported.
 */
const DYING_MS = 2000;

/**
 * How long the end of a process and the end of its stream are given to catch up with each other.
 */
const CATCH_UP_MS = 500;

/**
 * How long a host gets to exit after its lifeline ends. It needs a second at most, but longer under
 * a sanitizer or Wine.
 */
const EXIT_MS = 10_000;

/** One host that the client has started, from its spawn until its death has been explained. */
export class LaunchedHost {
  readonly #folder: PrivateFolder;
  readonly #process: HostProcess;
  readonly #token?: string;
  /**
   * Set under Wine, where the id that the host reports is not that of its process on this machine.
   */
  #pid?: number;
  /** Why the client killed it, if it did. */
  #killedBecause?: string;
  /** Whether the client has asked it to exit, so that its exit is no crash. */
  #stopped = false;

  /** Spawns the host. `directory` is the binding's folder. */
  constructor(
    private readonly command: HostCommand,
    private readonly contract: Contract,
    directory: string,
    private readonly options: LaunchOptions<never>,
    isSync: boolean,
  ) {
    const check = HostCheck.for(command, contract, options.check);
    this.#folder = new PrivateFolder();
    const onWindows = process.platform === 'win32';
    // A Windows host listens on loopback TCP, which any local user can reach, so it needs a token.
    const usesTcp = command.windows || onWindows || process.env.OUTRIGGER_LAUNCH_ON_TCP;
    if (usesTcp) this.#token = randomBytes(32).toString('base64url');
    const start = {
      host: command,
      contract,
      directory,
      settings: { ...hostSettings(command, options, this.#folder, this.#token), check: check?.file },
      env: hostEnvironment(options, this.#token),
      cwd: options.cwd,
    };
    this.#process = startProcess(start, isSync, options.stdio !== 'ignore');
    void this.#process.pid.then((pid) => {
      check?.watch(this.#process, pid);
      // Windows kills the host together with Node, so the library would never release its objects or
      // flush its files, and the host's private folder would be left behind.
      if (onWindows) stopBeforeExit(this.#process, pid);
      if (command.windows && !onWindows) this.#pid = pid;
    });
  }

  /**
   * Waits for the host to listen, and opens a session with it. If that fails, takes too long, or
   * `closed` aborts, it ends the host and rejects.
   */
  async attach(client: SessionClient, closed: AbortSignal): Promise<AttachedHost> {
    const { startTimeoutMs = 60_000 } = this.options;
    const onTimeout = (): void => this.#kill(`startTimeoutMs (${startTimeoutMs}) had passed`);
    const timer = setTimeout(onTimeout, Math.min(startTimeoutMs, LONGEST_TIMER_MS));
    const unwatch = watchSignal(closed, () => this.#kill('the client was closed'));
    const { ready, exited } = this.#process;
    const address = await Promise.race([ready, exited.then(() => undefined)]);
    const sharing = this.options.sharedMemory === false ? undefined : { folder: this.#folder.path };
    const endpoint = address === undefined ? undefined : { address, token: this.#token, sharing };
    const outcome = endpoint && (await openSession(client, endpoint, closed));
    clearTimeout(timer);
    unwatch();
    if (!(outcome instanceof Session)) throw await this.#abandonStart(address, outcome);
    return {
      session: outcome,
      pid: this.#pid,
      lost: this.#watch(outcome),
      lossNow: (hasEnded) => this.#lossNow(outcome, hasEnded),
      kill: (reason) => this.#kill(reason),
      stop: () => this.#stop(),
    };
  }

  /**
   * Ends a host that gave no session, and returns the error to report. `end` is unset if the host
   * never listened.
   */
  async #abandonStart(address: string | undefined, end: StreamEnd | undefined): Promise<OutriggerError> {
    const diedItself = await settlesWithin(end ? CATCH_UP_MS : 0, this.#process.exited);
    const death = this.#deathOf(await this.#endProcess());
    this.#folder.remove();
    if (end && !diedItself) return attachError(address ?? '', end);
    const message = `Cannot launch ${this.contract.name}: ${this.#whyNotStarted(death)}`;
    const details = { ...detailsOf(death), cause: death.spawnError };
    return new OutriggerError('unavailable', message, details);
  }

  #whyNotStarted(death: HostDeath): string {
    const { installation } = this.command;
    if (death.spawnError) {
      return (
        `${this.command.argv[0]} cannot be run (${death.spawnError.message}). ` +
        `${installation ? `${installation} ` : ''}Check the \`command\` and \`cwd\` options, and run \`outrigger doctor\`.`
      );
    }
    const observed = `the host ${describeDeath(death)} before it had loaded the library.`;
    // A Wine that cannot run the program only exits, often with nothing on its standard error.
    const mayNotHaveRun = death.exitCode !== undefined && death.exception === undefined && !death.killedBecause;
    const advice =
      installation && mayNotHaveRun
        ? ` \`outrigger doctor windows\` tells whether Wine can run it. If not: ${installation}`
        : '';
    return this.#process.notices.failed ?? observed + advice + quoteStderr(death);
  }

  /**
   * Resolves when the host dies, unless it was stopped. If only the connection breaks, the host is
   * killed, so that every loss is reported as a death.
   */
  #watch(session: Session): Promise<Loss> {
    const { exited } = this.#process;
    void session.ended.then(async ({ details, status }) => {
      if (session.leaving || (await settlesWithin(DYING_MS, exited))) return;
      this.#kill(`its connection broke: ${details} (${status})`);
    });
    return new Promise((resolve) => {
      void exited.then(async (exit) => {
        // Results that it sent before it died may still be on their way in.
        if (!this.#stopped) await settlesWithin(CATCH_UP_MS, session.ended);
        if (!this.#stopped) resolve(this.#lossOf(session, exit));
        this.#folder.remove();
      });
    });
  }

  /** The same as `#watch`, for a thread that is blocked. */
  #lossNow(session: Session, hasEnded: boolean): Loss | undefined {
    let exit = this.#process.exitWithin?.(hasEnded ? DYING_MS : 0);
    if (hasEnded && !exit) {
      this.#kill('its connection broke');
      exit = this.#process.exitWithin?.(EXIT_MS) ?? {};
    }
    if (!exit) return undefined;
    // Results that it sent before it died are still in shared memory.
    session.carrier.wait?.(0);
    return this.#lossOf(session, exit);
  }

  #lossOf(session: Session, exit: Exit): Loss {
    return reportCrash(this.#deathOf(exit), session.calls.values(), this.#folder.readJournal());
  }

  /** Asks the host to exit by ending its lifeline, and kills it if it does not. */
  async #endProcess(): Promise<Exit> {
    this.#process.endLifeline();
    if (!(await settlesWithin(EXIT_MS, this.#process.exited))) this.#process.kill();
    return this.#process.exited;
  }

  #kill(reason: string): void {
    this.#killedBecause ??= reason;
    this.#process.kill();
  }

  async #stop(): Promise<OutriggerError | undefined> {
    this.#stopped = true;
    const exit = await this.#endProcess();
    this.#folder.remove();
    if (exit.exitCode === 0) return undefined;
    return reportCrash(this.#deathOf(exit), [], () => 'unknown').error;
  }

  #deathOf(exit: Exit): HostDeath {
    const { notices, stderr } = this.#process;
    const limit = this.options.maxMemory ?? 0;
    const memory = notices.memory === undefined ? undefined : { limit, actual: notices.memory };
    const { exception, overrun, parameter } = notices;
    return { ...exit, exception, overrun, parameter, stderr, killedBecause: this.#killedBecause, memory };
  }
}
