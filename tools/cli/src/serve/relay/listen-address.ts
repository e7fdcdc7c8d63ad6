import { lookup } from 'node:dns/promises';
import { once } from 'node:events';
import { rmSync, statSync } from 'node:fs';
import { connect, type ListenOptions } from 'node:net';
import { dirname, resolve } from 'node:path';
import { StartRefusal } from './start-refusal.js';

/** The most that a socket's address holds. Node would cut a longer path short, and say nothing. */
const LONGEST_SOCKET_PATH = 107;

/** On Windows, Node has named pipes in place of Unix sockets. */
const NAMED_PIPE = /^\\\\[.?]\\pipe\\./i;

/** The `listen` setting: `unix:PATH` or `HOST:PORT`. Its rules are those of the host for Linux. */
export class ListenAddress {
  private constructor(
    readonly text: string,
    /** Where Node is to listen: a path, or an IP address and a port. */
    readonly place: ListenOptions,
  ) {}

  /** Reads an address, and resolves its host's name. Rejects with a `StartRefusal`. */
  static async parse(text: string): Promise<ListenAddress> {
    return new ListenAddress(text, text.startsWith('unix:') ? parseUnix(text) : await parseTcp(text));
  }

  get isTcp(): boolean {
    return this.place.path === undefined;
  }

  /** The folder of a Unix socket. A TCP address and a named pipe have none. */
  get folder(): string | undefined {
    const { path } = this.place;
    return path === undefined || NAMED_PIPE.test(path) ? undefined : dirname(path);
  }

  get isLoopback(): boolean {
    return /^(127\.|::1$)/.test(this.place.host ?? '');
  }

  /** The address as it was given, but with the port that the system chose. */
  withPort(port: number): string {
    return this.isTcp ? this.text.replace(/\d+$/, String(port)) : this.text;
  }

  refusal(cause: string): StartRefusal {
    return refusal(this.text, cause);
  }

  /** Removes a socket that nothing listens on. Anything else at the path is left, and is refused. */
  async makeVacant(): Promise<void> {
    const { path } = this.place;
    if (path === undefined || NAMED_PIPE.test(path)) return;
    const folder = statSync(dirname(path), { throwIfNoEntry: false });
    if (!folder?.isDirectory()) throw this.refusal('its folder does not exist');
    const found = statSync(path, { throwIfNoEntry: false });
    if (!found) return;
    if (!found.isSocket()) throw this.refusal('that file is not a socket. Choose another path');
    if (!(await isStale(path))) {
      throw this.refusal('it is in use by another process. Stop that one, or choose another path');
    }
    rmSync(path, { force: true });
  }
}

function parseUnix(text: string): ListenOptions {
  const given = text.replace(/^unix:(\/\/)?/, '');
  if (given === '') throw refusal(text, 'the path is empty');
  if (process.platform === 'win32') {
    if (NAMED_PIPE.test(given)) return { path: given };
    throw refusal(text, 'Node for Windows has no Unix sockets. Give a named pipe, as in unix:\\\\.\\pipe\\NAME');
  }
  const path = resolve(given);
  if (Buffer.byteLength(path) <= LONGEST_SOCKET_PATH) return { path };
  throw refusal(text, `a socket's path holds at most ${LONGEST_SOCKET_PATH} bytes`);
}

async function parseTcp(text: string): Promise<ListenOptions> {
  const [, written, port] = /^(.+):(\d{1,5})$/.exec(text) ?? [];
  if (written === undefined || Number(port) > 0xffff) throw refusal(text, 'an address is unix:PATH or HOST:PORT');
  const name = written.replace(/^\[(.+)\]$/, '$1');
  try {
    const { address } = await lookup(name === 'localhost' ? '127.0.0.1' : name);
    return { host: address, port: Number(port) };
  } catch (error) {
    throw refusal(text, `the name cannot be resolved (${(error as NodeJS.ErrnoException).code})`);
  }
}

async function isStale(path: string): Promise<boolean> {
  const probe = connect(path);
  try {
    await once(probe, 'connect');
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ECONNREFUSED';
  } finally {
    probe.destroy();
  }
}

function refusal(address: string, cause: string): StartRefusal {
  return new StartRefusal(`cannot listen on ${address}: ${cause}`);
}
