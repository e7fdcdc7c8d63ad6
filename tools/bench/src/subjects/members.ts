import type { Subject } from './subject.js';

export type RaiseEvents = (count: number, handler: unknown) => Promise<void>;

/** What the benchmark uses of the C library's binding. */
export interface NativeMembers {
  add: Subject['add'];
  raise_events: RaiseEvents;
  sum_answers: Subject['sumAnswers'];
  checksum: Subject['checksum'];
  pattern: Subject['pattern'];
  box_new(value: number): Promise<object>;
  box_value(box: object | undefined): Promise<number>;
}

export interface DotnetBox {
  GetValue(): Promise<number>;
}

/** What the benchmark uses of the .NET library's binding. */
export interface DotnetMembers {
  Bench: {
    Library: {
      Add: Subject['add'];
      RaiseEvents: RaiseEvents;
      SumAnswers: Subject['sumAnswers'];
      Checksum: Subject['checksum'];
      Pattern: Subject['pattern'];
    };
    Box: { new: (value: number) => Promise<DotnetBox> };
  };
}
