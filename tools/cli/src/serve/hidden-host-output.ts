import type { Readable } from 'node:stream';
import { setTimeout as sleep } from 'node:timers/promises';
import { noticeFilter } from '#client';

/** The line with which a host says that it has loaded the library. */
const LISTENING = /listening on (127\.0\.0\.1:\d+)\r?\n/;

/** How long to wait for a dead host's last output. Wine's services may keep the pipe open. */
const LAST_OUTPUT_MS = 250;

/**
 * The standard output of a host behind a relay. What the library prints is passed on. What the host
 * says is kept back, since its own address is not the one that clients are to use.
 */
export class HiddenHostOutput {
  /** Resolves to the host's address. It never settles if the host ends first. */
  readonly address: Promise<string>;
  /** Whether the host has given its address. */
  hasListened = false;
  /** The code of the Windows exception that the host has said it dies of. */
  exception?: number;
  /** What came before the address, and may yet turn out to be the start of its line. */
  #held = '';
  readonly #closed: Promise<unknown>;

  constructor(private readonly stdout: Readable) {
    this.#closed = new Promise((resolve) => stdout.once('close', resolve));
    this.address = new Promise((resolve) => {
      const onNotice = ({ exception }: { exception?: number }) => {
        this.exception ??= exception;
      };
      stdout.on(
        'data',
        noticeFilter(onNotice, (bytes) => this.#receive(bytes, resolve)),
      );
    });
  }

  /** Reads the last of a host that has ended. */
  async finish(): Promise<void> {
    await Promise.race([this.#closed, sleep(LAST_OUTPUT_MS)]);
    this.stdout.destroy();
    this.#pass(this.#held.length);
  }

  #receive(bytes: Buffer, onAddress: (address: string) => void): void {
    if (this.hasListened) {
      process.stdout.write(bytes);
      return;
    }
    // Latin-1 keeps every byte as it is, whatever the library's encoding.
    this.#held += bytes.toString('latin1');
    const [, address] = LISTENING.exec(this.#held) ?? [];
    if (address === undefined) {
      this.#pass(this.#held.lastIndexOf('\n') + 1);
      return;
    }
    this.hasListened = true;
    this.#held = this.#held.replace(LISTENING, '');
    this.#pass(this.#held.length);
    onAddress(address);
  }

  #pass(count: number): void {
    if (count > 0) process.stdout.write(this.#held.slice(0, count), 'latin1');
    this.#held = this.#held.slice(count);
  }
}
