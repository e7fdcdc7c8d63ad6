import { type Client, events } from 'outrigger';
import type { Host } from '../definitions/contenders.js';
import { launchBinding } from './launch-binding.js';
import type { Subject } from './subject.js';

type RaiseEvents = (count: number, handler: unknown) => Promise<void>;

interface NativeMembers {
  add: Subject['add'];
  raise_events: RaiseEvents;
  sum_answers: Subject['sumAnswers'];
  checksum: Subject['checksum'];
  pattern: Subject['pattern'];
  box_new(value: number): Promise<object>;
  box_value(box: object): Promise<number>;
}

interface DotnetMembers {
  Bench: {
    Library: {
      Add: Subject['add'];
      RaiseEvents: RaiseEvents;
      SumAnswers: Subject['sumAnswers'];
      Checksum: Subject['checksum'];
      Pattern: Subject['pattern'];
    };
    Box: { new: (value: number) => Promise<{ GetValue(): Promise<number> }> };
  };
}

/** The library through its generated binding, launched with no options. */
export function openOutrigger(host: Host): Promise<Subject> {
  return host === 'native' ? openNative() : openDotnet();
}

async function openNative(): Promise<Subject> {
  const client = await launchBinding<NativeMembers>('native');
  return {
    ...subjectOf(client, client.raise_events),
    add: (a, b) => client.add(a, b),
    sumAnswers: client.sum_answers,
    checksum: client.checksum,
    pattern: client.pattern,
    async box(value) {
      const box = await client.box_new(value);
      return () => client.box_value(box);
    },
  };
}

async function openDotnet(): Promise<Subject> {
  const client = await launchBinding<DotnetMembers>('dotnet');
  const { Library, Box } = client.Bench;
  return {
    ...subjectOf(client, Library.RaiseEvents),
    add: (a, b) => client.Bench.Library.Add(a, b),
    sumAnswers: Library.SumAnswers,
    checksum: Library.Checksum,
    pattern: Library.Pattern,
    async box(value) {
      const box = await Box.new(value);
      return () => box.GetValue();
    },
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
