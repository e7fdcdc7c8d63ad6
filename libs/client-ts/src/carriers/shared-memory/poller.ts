// Looks for the hosts' messages from the event loop, for all of this thread's carriers together.
//
// Each look is an immediate, so timers and I/O get their turn between any two batches of answers. That
// also keeps output in order: what a library printed during a call is forwarded in the loop's I/O
// phase, so an answer is delivered in the turn after the one in which it was seen.
import { performance } from 'node:perf_hooks';
import { setImmediate } from 'node:timers';
import type { Spinner } from './spinner.js';

/** A call that is answered this soon after it was sent has had no time to print, and need not wait. */
const PROMPT_MS = 0.006;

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

let awake: Polled[] = [];
let isScheduled = false;
let sentAt = 0;

/** Polls a carrier from the next turn on, until it sleeps. */
export function poll(carrier: Polled): void {
  if (!awake.includes(carrier)) awake.push(carrier);
  schedule();
}

/** The same, for a carrier that has just sent calls. */
export function pollForAnswer(carrier: Polled): void {
  poll(carrier);
  sentAt = performance.now();
}

function schedule(): void {
  if (isScheduled) return;
  isScheduled = true;
  setImmediate(turn);
}

function turn(): void {
  isScheduled = false;
  let isBusy = deliverAll();
  if (!isBusy) {
    isBusy = lookAtAll() || awake.some(spinFor);
    if (isBusy && performance.now() - sentAt < PROMPT_MS) deliverAll();
  } else if (awake.length > 1) {
    lookAtAll();
  }
  // One that expects nothing sleeps at once, since polling would keep Node alive.
  awake = awake.filter((carrier) => (isBusy && carrier.isExpecting) || !carrier.sleep());
  if (awake.length > 0) schedule();
}

function deliverAll(): boolean {
  let hasDelivered = false;
  for (const carrier of awake) hasDelivered = carrier.deliver() || hasDelivered;
  return hasDelivered;
}

function lookAtAll(): boolean {
  let hasProgress = false;
  for (const carrier of awake) hasProgress = carrier.look() || hasProgress;
  return hasProgress;
}

/** Spins once for all carriers, on the account of the first that expects something. */
function spinFor(carrier: Polled): boolean {
  return carrier === awake.find(isExpecting) && carrier.spinner.spin(lookAtAll);
}

function isExpecting(carrier: Polled): boolean {
  return carrier.isExpecting;
}
