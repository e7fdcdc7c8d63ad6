import type { Contender, Host } from '../definitions/contenders.js';
import type { GrowthRow, SteadyRow } from '../definitions/rows.js';
import { cpuMs, watchPeak } from '../processes/usage.js';
import { percentile } from '../statistics/percentile.js';
import { launchSyncBinding } from '../subjects/launch-binding.js';
import { openSubject } from '../subjects/open-subject.js';
import type { Subject } from '../subjects/subject.js';
import { type ClosedXmlMembers, fillCells } from '../workloads/cells.js';
import { eventLoopGaps } from '../workloads/event-loop.js';
import { growthWorkloads } from '../workloads/growth.js';
import { askLargest } from '../workloads/largest.js';
import { check, downloadOf, LARGE_MIB, MIB, timed, uploadOf } from '../workloads/operations.js';
import { plainCopyWorkload, steadyWorkloads, type Workload } from '../workloads/steady.js';
import { checkCarrier } from './check-carrier.js';

/** What a worker can be asked to do with its contender. Those that call the benchmark's library need `launch` first. */
export class Tasks {
  #subject!: Subject;
  #current?: { readonly row: SteadyRow; readonly workload: Workload };

  constructor(
    private readonly contender: Contender,
    private readonly host: Host,
  ) {}

  /** Gives the milliseconds to the first answer. */
  async launch(): Promise<number> {
    await this.close();
    const elapsed = await timed(async () => {
      this.#subject = await openSubject(this.contender, this.host);
      check('add', await this.#subject.add(2, 3), 5);
    });
    checkCarrier(this.contender, this.#subject.pid);
    return elapsed;
  }

  async launchLargest(): Promise<number> {
    const start = performance.now();
    const client = await askLargest(this.host);
    const elapsed = performance.now() - start;
    checkCarrier(this.contender, client.$pid);
    await client.$close();
    return elapsed;
  }

  /** Gives the milliseconds of the loop's first run, in a host of its own. */
  async fillCells(): Promise<number> {
    const client = await launchSyncBinding<ClosedXmlMembers>('closedxml');
    checkCarrier(this.contender, client.$pid);
    const workbook = client.ClosedXML.Excel.XLWorkbook.new();
    const elapsed = fillCells(workbook.Worksheets.Add('Numbers'));
    await client.$close();
    return elapsed;
  }

  async round(row: SteadyRow, milliseconds: number) {
    const workload = this.#workloadOf(row);
    const [node, host] = [cpuMs(process.pid), this.#hostCpuMs()];
    const round = await workload(performance.now() + milliseconds);
    return { ...round, nodeCpuMs: cpuMs(process.pid) - node, hostCpuMs: this.#hostCpuMs() - host };
  }

  async watchEventLoop(milliseconds: number) {
    const gaps = await eventLoopGaps(this.#subject, performance.now() + milliseconds);
    return { percentile: percentile(gaps, 99), longest: percentile(gaps, 100) };
  }

  async burst(calls: number): Promise<void> {
    for (let a = 0; a < calls; a++) check('add', await this.#subject.add(a, 7), a + 7);
  }

  async sendLargeValueEachWay(): Promise<void> {
    await uploadOf(this.#subject, LARGE_MIB * MIB)();
    await downloadOf(this.#subject, LARGE_MIB * MIB)();
  }

  pids() {
    return { node: process.pid, host: this.#hostPid };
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

  #workloadOf(row: SteadyRow): Workload {
    if (this.#current?.row !== row) {
      const workload = this.contender === 'copy' ? plainCopyWorkload() : steadyWorkloads[row](this.#subject);
      this.#current = { row, workload };
    }
    return this.#current.workload;
  }

  get #hostPid(): number {
    if (this.#subject.pid === undefined) throw new Error(`${this.contender} has no process of its own.`);
    return this.#subject.pid;
  }

  #hostCpuMs(): number {
    return this.#subject?.pid === undefined ? 0 : cpuMs(this.#subject.pid);
  }
}
