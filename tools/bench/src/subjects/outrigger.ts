import { type Client, events } from 'outrigger';
import type { Host } from '../definitions/contenders.js';
import { launchBinding } from './launch-binding.js';
import type { DotnetBox, DotnetMembers, NativeMembers, RaiseEvents } from './members.js';
import type { Subject } from './subject.js';

type Options = Parameters<typeof launchBinding>[1];

/** The library through its generated binding. */
export function openOutrigger(host: Host, options?: Options): Promise<Subject> {
  return host === 'native' ? openNative(options) : openDotnet(options);
}

async function openNative(options: Options): Promise<Subject> {
  const client = await launchBinding<NativeMembers>('native', options);
  return {
    ...subjectOf(client, client.raise_events),
    add: (a, b) => client.add(a, b),
    sumAnswers: client.sum_answers,
    checksum: client.checksum,
    pattern: client.pattern,
    newBox: (value) => client.box_new(value),
    boxValue: (box) => client.box_value(box),
  };
}

async function openDotnet(options: Options): Promise<Subject> {
  const client = await launchBinding<DotnetMembers>('dotnet', options);
  const { Library, Box } = client.Bench;
  return {
    ...subjectOf(client, Library.RaiseEvents),
    add: (a, b) => client.Bench.Library.Add(a, b),
    sumAnswers: Library.SumAnswers,
    checksum: Library.Checksum,
    pattern: Library.Pattern,
    newBox: (value) => Box.new(value),
    boxValue: (box: DotnetBox) => box.GetValue(),
  };
}

function subjectOf(client: Client, raiseEvents: RaiseEvents): Omit<Subject, 'add'> {
  return {
    pid: client.$pid,
    async readEvents(count, onEvent) {
      const stream = events<[number]>();
      const raised = raiseEvents(count, stream).finally(() => stream.close());
      for await (const [number] of stream) onEvent(number);
      await raised;
    },
    close: () => client.$close(),
  };
}
