import { type Contender, sidecars } from './contenders.js';

/** What Outrigger must reach, as a multiple of the hand-written service's figure. */
export type Target = { readonly timesBetter: number } | { readonly atMostTimes: number };

export interface Row {
  readonly title: string;
  readonly unit: 'µs' | 'ms' | 'MiB' | '/s' | 'MiB/s';
  /** Those that can do it. */
  readonly contenders: readonly Contender[];
  readonly target?: Target;
}

const inProcess = ['koffi', 'koffi-async', 'node-api-dotnet'] as const;

/** Rows that are timed over and over on one connection. */
export const steadyRows = {
  call: {
    title: 'One call at a time',
    unit: 'µs',
    contenders: [...sidecars, 'socket', ...inProcess],
    target: { timesBetter: 1.7 },
  },
  'in-flight': {
    title: '256 calls in flight',
    unit: '/s',
    contenders: [...sidecars, 'koffi-async'],
    target: { timesBetter: 30 },
  },
  events: { title: 'Events to a `for await` loop', unit: '/s', contenders: sidecars, target: { timesBetter: 8 } },
  upload: {
    title: '64 MiB to the library',
    unit: 'MiB/s',
    contenders: [...sidecars, 'koffi', 'node-api-dotnet'],
    target: { timesBetter: 8 },
  },
  download: {
    title: '64 MiB from the library',
    unit: 'MiB/s',
    contenders: [...sidecars, 'koffi', 'node-api-dotnet'],
    target: { timesBetter: 3 },
  },
  callback: { title: "A callback's round trip", unit: 'µs', contenders: [...sidecars, ...inProcess] },
} satisfies Record<string, Row>;

export type SteadyRow = keyof typeof steadyRows;

export const launchRows = {
  first: {
    title: 'Launch to first answer, imports included',
    unit: 'ms',
    contenders: [...sidecars, 'koffi', 'node-api-dotnet'],
    target: { atMostTimes: 1.5 },
  },
  again: { title: 'Launch to first answer, again', unit: 'ms', contenders: sidecars, target: { atMostTimes: 1.5 } },
  largest: { title: 'Launch with the largest binding', unit: 'ms', contenders: ['outrigger'] },
} satisfies Record<string, Row>;

export const idleRows = {
  memory: { title: 'Idle memory of the host', unit: 'MiB', contenders: sidecars, target: { atMostTimes: 1.5 } },
  cpu: { title: 'CPU time of the host in 5 idle seconds', unit: 'ms', contenders: sidecars },
} satisfies Record<string, Row>;

/** Work that is done at this size, and at ten times that. */
export const growthRows = {
  calls: { title: 'Calls made at once', size: 10_000 },
  events: { title: 'Events', size: 100_000 },
  objects: { title: 'Live objects', size: 5000 },
  upload: { title: 'MiB to the library', size: 16 },
  download: { title: 'MiB from the library', size: 16 },
} satisfies Record<string, { title: string; size: number }>;

export type GrowthRow = keyof typeof growthRows;
