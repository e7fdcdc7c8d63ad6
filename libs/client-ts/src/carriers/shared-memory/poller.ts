// Looks for the hosts' messages from the event loop, for all of this thread's carriers together.
//
// A turn is an immediate, so timers and I/O run between any two. That also keeps output in order. What
// a library printed during a call is forwarded in the loop's I/O phase, so an answer is delivered in the
// turn after the one in which it was seen. Only a prompt answer is delivered at once.
import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers';
import { hasHostPrinted } from '../../event-loop/host-output.js';
import type { Spinner } from './spinner.js';

/** A silent library that answers this soon has had no time to start printing, so the answer need not wait. */
const PROMPT_MS = 0.015;

/** A turn costs as much as a call, so a run of prompt answers goes without one for this long. */
const LONGEST_RUN_MS = 0.5;

/** A carrier, as the poller sees it. */
export interface Polled {
  readonly spinner: Spinner;
  /** Whether the host owes it something, so that looking again soon is likely to find that. */
  readonly isExpecting: boolean;
  /** Writes what fits, and notes what has arrived. Returns whether either made progress. */
  look(): boolean;
  /** Hands on the messages that the last look noted. Returns whether it had noted any. */
  deliver(): boolean;
  /** Asks to be woken. Returns false if something arrived first. */
  sleep(): boolean;
}

const awake: Polled[] = [];
let isScheduled = false;
let sentAt = 0;
let turnedAt = 0;

/** Polls a carrier from the next turn on, until it sleeps. */
export function poll(carrier: Polled): void {
  if (!awake.includes(carrier)) awake.push(carrier);
  schedule();
}

/** The same for a carrier that has just sent calls, unless they are all answered promptly. */
export function pollForAnswer(carrier: Polled): void {
  sentAt = performance.now();
  const mayGoOn = !isScheduled && sentAt - turnedAt < LONGEST_RUN_MS;
  if (mayGoOn && (carrier.look() || carrier.spinner.spin(carrier)) && isPrompt()) carrier.deliver();
  if (carrier.isExpecting || !carrier.sleep()) poll(carrier);
}

function schedule(): void {
  if (isScheduled) return;
  isScheduled = true;
  setImmediate(turn);
}

function turn(): void {
  isScheduled = false;
  turnedAt = performance.now();
  let isBusy = deliverAll();
  if (!isBusy) {
    isBusy = all.look() || (awake.find(isExpecting)?.spinner.spin(all) ?? false);
    if (isBusy && isPrompt()) deliverAll();
  } else if (awake.length > 1) {
    all.look();
  }
  // One that expects nothing sleeps at once, since polling would keep Node alive.
  let kept = 0;
  for (const carrier of awake) {
    if ((isBusy && carrier.isExpecting) || !carrier.sleep()) awake[kept++] = carrier;
  }
  while (awake.length > kept) awake.pop();
  if (awake.length > 0) schedule();
}

function isPrompt(): boolean {
  const now = performance.now();
  return now - sentAt < PROMPT_MS && !hasHostPrinted(now);
}

function deliverAll(): boolean {
  let hasDelivered = false;
  for (const carrier of awake) hasDelivered = carrier.deliver() || hasDelivered;
  return hasDelivered;
}

/** One spin looks at every carrier. It is put down to the first that expects something. */
const all = {
  look(): boolean {
    let hasProgress = false;
    for (const carrier of awake) hasProgress = carrier.look() || hasProgress;
    return hasProgress;
  },
};

function isExpecting(carrier: Polled): boolean {
  return carrier.isExpecting;
}
