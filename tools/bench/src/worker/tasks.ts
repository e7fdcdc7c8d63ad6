import { setTimeout as sleep } from 'node:timers/promises';
import type { Contender, Host } from '../definitions/contenders.js';
import type { GrowthRow, SteadyRow } from '../definitions/rows.js';
import { openSubject } from '../subjects/open-subject.js';
import type { Subject } from '../subjects/subject.js';
import { growthWorkloads } from '../workloads/growth.js';
import { askLargest } from '../workloads/largest.js';
import { check, timed } from '../workloads/operations.js';
import { steadyWorkloads, type Workload } from '../workloads/steady.js';
import { cpuMs, residentMib, watchPeak } from './process-usage.js';

/** What a worker can be asked to do with its contender. All but the launches need `launch` first. */
export class Tasks {
  #subject!: Subject;
  #workload?: Workload;

  constructor(
    private readonly contender: Contender,
    private readonly host: Host,
  ) {}

  /** Gives the milliseconds to the first answer. */
  async launch(): Promise<number> {
    await this.close();
    return timed(async () => {
      this.#subject = await openSubject(this.contender, this.host);
      check('add', await this.#subject.add(2, 3), 5);
    });
  }

  async launchLargest(): Promise<number> {
    const start = performance.now();
    const client = await askLargest(this.host);
    const elapsed = performance.now() - start;
    await client.$close();
    return elapsed;
  }

  /** A worker serves one row. */
  async round(row: SteadyRow, milliseconds: number) {
    this.#workload ??= steadyWorkloads[row](this.#subject);
    const [node, host] = [cpuMs(process.pid), this.#hostCpuMs()];
    const round = await this.#workload(performance.now() + milliseconds);
    return { ...round, nodeCpuMs: cpuMs(process.pid) - node, hostCpuMs: this.#hostCpuMs() - host };
  }

  async idle(settleMs: number, idleMs: number) {
    await sleep(settleMs);
    const before = this.#hostCpuMs();
    await sleep(idleMs);
    return { cpu: this.#hostCpuMs() - before, memory: residentMib(this.#hostPid) };
  }

  async grow(row: GrowthRow, size: number, warmUpSize: number) {
    await growthWorkloads[row](this.#subject, warmUpSize)();
    const operation = growthWorkloads[row](this.#subject, size);
    const [nodePeak, hostPeak] = [watchPeak(process.pid), watchPeak(this.#hostPid)];
    return { time: await operation(), node: nodePeak(), host: hostPeak() };
  }

  async close(): Promise<void> {
    await this.#subject?.close?.();
  }

  get #hostPid(): number {
    if (this.#subject.pid === undefined) throw new Error(`${this.contender} has no process of its own.`);
    return this.#subject.pid;
  }

  #hostCpuMs(): number {
    return this.#subject.pid === undefined ? 0 : cpuMs(this.#subject.pid);
  }
}
