import { type Contender, carriers, sidecars } from './contenders.js';

export interface Row {
  readonly title: string;
  readonly unit: 'µs' | 'ms' | 'ms/s' | 'MiB' | '/s' | 'MiB/s';
  /** Those that can do it. */
  readonly contenders: readonly Contender[];
}

/** Whether the row's figure is a speed, so that more is better. */
export function isRate({ unit }: Row): boolean {
  return unit === '/s' || unit === 'MiB/s';
}

const inProcess = ['koffi', 'koffi-async', 'node-api-dotnet'] as const;

/** Rows that are timed over and over on one connection. */
export const steadyRows = {
  call: { title: 'One call at a time', unit: 'µs', contenders: [...sidecars, 'socket', ...inProcess] },
  'in-flight': { title: '256 calls in flight', unit: '/s', contenders: [...carriers, 'service', 'koffi-async'] },
  events: { title: 'Events', unit: '/s', contenders: [...carriers, 'service'] },
  upload: {
    title: '64 MiB to the library',
    unit: 'MiB/s',
    contenders: [...sidecars, 'koffi', 'node-api-dotnet', 'copy'],
  },
  download: { title: '64 MiB from the library', unit: 'MiB/s', contenders: [...sidecars, 'koffi', 'node-api-dotnet'] },
  callback: { title: "A callback's round trip", unit: 'µs', contenders: [...sidecars, ...inProcess] },
  chains: { title: '256 chains in flight', unit: '/s', contenders: carriers },
  'inner-awaits': { title: 'The chains with inner awaits', unit: '/s', contenders: carriers },
} satisfies Record<string, Row>;

export type SteadyRow = keyof typeof steadyRows;

export const cellsRow: Row = { title: '20,000 ClosedXML cells', unit: 'ms', contenders: ['outrigger-sync', 'csharp'] };

export const eventLoopRows = {
  percentile: { title: 'Event loop gap, 99th percentile', unit: 'ms', contenders: [...carriers, 'koffi-async'] },
  longest: { title: 'Event loop gap, longest', unit: 'ms', contenders: [...carriers, 'koffi-async'] },
} satisfies Record<string, Row>;

export const launchRows = {
  first: { title: 'First launch', unit: 'ms', contenders: [...carriers, 'service', 'koffi', 'node-api-dotnet'] },
  again: { title: 'Second launch', unit: 'ms', contenders: [...carriers, 'service'] },
  largest: { title: 'First launch of the largest binding', unit: 'ms', contenders: ['outrigger'] },
} satisfies Record<string, Row>;

export const idleRows = {
  memory: { title: 'Idle memory of the host', unit: 'MiB', contenders: sidecars },
  nodeCpu: { title: 'Idle CPU of Node', unit: 'ms/s', contenders: sidecars },
  hostCpu: { title: 'Idle CPU of the host', unit: 'ms/s', contenders: sidecars },
  before: { title: 'Host memory before 64 MiB each way', unit: 'MiB', contenders: sidecars },
  after: { title: 'Host memory 5 s after', unit: 'MiB', contenders: sidecars },
  kept: { title: 'Host memory not given back', unit: 'MiB', contenders: sidecars },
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
