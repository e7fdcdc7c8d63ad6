import { randomBytes } from 'node:crypto';
import type {
  AttachResponse,
  ClientMessage,
  HostMessage,
  SubscribeRequest,
} from '../../generated/outrigger/v1/host.js';
import type { Carrier, OpenCarrier, StreamEnd, StreamObserver } from '../carrier.js';
import type { SharingPlace } from '../endpoint.js';
import type { EventBatch } from '../event-batch.js';
import { RING_BYTES } from './layout.js';
import type { MakeRegion, Region } from './region.js';
import { SharedMemoryCarrier } from './shared-memory-carrier.js';

/**
 * Starts a session on a stream, and moves it to shared memory if the host can map that. It holds the
 * welcome back until that is settled, so the session has nothing in flight when the carrier changes.
 */
export class UpgradingCarrier implements Carrier {
  whyNoWait?: string = 'the host has not answered';
  readonly #name = randomBytes(16).toString('hex');
  readonly #stream: Carrier;
  #shared?: SharedMemoryCarrier;
  #welcome?: HostMessage;
  /** The region that the host has been offered, and the ways to make one that are yet to be tried. */
  #offered?: Region;
  #makers: MakeRegion[] = [];

  constructor(
    openStream: OpenCarrier,
    private readonly place: SharingPlace,
    private readonly observer: StreamObserver<AttachResponse>,
  ) {
    this.#stream = openStream({
      onResponse: (response) => this.#receive(response),
      onEnd: (end) => this.#onEnd(end),
    });
  }

  send(message: ClientMessage['kind'], bytes?: number, overtakes?: boolean): void {
    if (this.#shared) this.#shared.send(message, bytes, overtakes);
    else if (message?.$case !== 'hello') this.#stream.send(message, bytes);
    else this.#stream.send({ $case: 'hello', value: { ...message.value, memoryName: this.#name } });
  }

  sendBlob(blob: Uint8Array): void {
    (this.#shared ?? this.#stream).sendBlob(blob);
  }

  subscribe(request: SubscribeRequest, observer: StreamObserver<EventBatch>): void {
    this.#stream.subscribe(request, observer);
  }

  halfClose(): void {
    (this.#shared ?? this.#stream).halfClose();
  }

  destroy(): void {
    this.#withdrawOffer();
    (this.#shared ?? this.#stream).destroy();
  }

  wait(milliseconds: number): boolean {
    return this.#shared?.wait(milliseconds) ?? false;
  }

  #receive(response: AttachResponse): void {
    const [first] = response.messages;
    if (this.#shared) this.#shared.wake();
    else if (first?.kind?.$case === 'welcome') this.#onWelcome(first, first.kind.value.sharesMemory);
    else if (first?.kind?.$case === 'shared') this.#onAnswer(first.kind.value.refusal);
    else this.observer.onResponse(response);
  }

  #onWelcome(welcome: HostMessage, sharesMemory: boolean): void {
    this.#welcome = welcome;
    this.whyNoWait = 'the host shares none. It is of an older release, or its shared-memory setting is off';
    try {
      if (sharesMemory) this.#makers = loadRegionMakers(this.place);
    } catch (error) {
      this.whyNoWait = `this process cannot map any: ${(error as Error).message}`;
    }
    this.#offerNext();
  }

  /** Offers the next region that can be made. With none left, the session stays on the stream. */
  #offerNext(): void {
    for (let make = this.#makers.shift(); make; make = this.#makers.shift()) {
      try {
        this.#offered = make(this.#name, this.place);
      } catch (error) {
        this.whyNoWait = `it cannot be made in ${this.place.folder}: ${(error as Error).message}`;
        continue;
      }
      const { memory, windowsObjects } = this.#offered;
      new Uint8Array(memory).set(Buffer.from(this.#name));
      this.#stream.send({ $case: 'share', value: { ringBytes: RING_BYTES, windowsObjects } });
      return;
    }
    this.#passWelcomeOn();
  }

  #onAnswer(refusal: string): void {
    const region = this.#offered;
    if (!region) return;
    if (refusal) {
      this.whyNoWait = `the host cannot use it: ${refusal.replace(/\.$/, '')}`;
      this.#withdrawOffer();
      this.#offerNext();
      return;
    }
    region.removeNames();
    this.#offered = undefined;
    this.whyNoWait = undefined;
    this.#shared = new SharedMemoryCarrier(this.#stream, region, this.observer);
    this.#passWelcomeOn();
  }

  #passWelcomeOn(): void {
    if (this.#welcome) this.observer.onResponse({ messages: [this.#welcome] });
  }

  #withdrawOffer(): void {
    this.#offered?.close();
    this.#offered = undefined;
  }

  #onEnd(end: StreamEnd): void {
    this.#withdrawOffer();
    this.#shared?.drain();
    this.observer.onEnd(end);
  }
}

type RegionModule = { regionMakers(place: SharingPlace): MakeRegion[] };

/** Loads this system's way to share memory, which brings koffi with it. Throws if there is none. */
export function loadRegionMakers(place: SharingPlace): MakeRegion[] {
  // Electron ends the process if it is asked for a view of memory that V8 did not allocate.
  if (process.versions.electron) throw new Error('Electron does not allow it');
  if (process.platform === 'linux') return (require('./linux-region.js') as RegionModule).regionMakers(place);
  if (process.platform === 'win32') return (require('./windows-region.js') as RegionModule).regionMakers(place);
  throw new Error(`there is no way to on ${process.platform}`);
}
