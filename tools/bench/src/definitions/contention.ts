import { carriers } from './contenders.js';
import { type Row, type SteadyRow, steadyRows } from './rows.js';

/** A steady row's work while cores are scarce. Its figure is the throughput of all the clients together. */
export interface ContendedRow extends Row {
  readonly workload: SteadyRow;
}

/** Several clients, each with its own host, that are all pinned to the same cores. */
export interface Contention {
  readonly title: string;
  readonly clients: number;
  readonly cores: number;
  readonly rows: readonly ContendedRow[];
}

export const contentions = {
  'one-core': { title: 'One core', clients: 1, cores: 1, rows: contendedRows() },
  'eight-hosts': { title: 'Eight hosts on two cores', clients: 8, cores: 2, rows: contendedRows() },
} satisfies Record<string, Contention>;

function contendedRows(): ContendedRow[] {
  const workloads = ['call', 'in-flight', 'events', 'upload', 'download', 'callback', 'chains'] as const;
  return workloads.map((workload) => {
    const { title, unit } = steadyRows[workload];
    // The synchronous client differs most in how it waits, which shows in the rows that time a round trip.
    const isRoundTrip = unit === 'µs';
    if (isRoundTrip) return { workload, title, unit: '/s', contenders: [...carriers, 'outrigger-sync'] };
    return { workload, title, unit, contenders: carriers };
  });
}
