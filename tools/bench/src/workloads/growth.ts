import type { GrowthRow } from '../definitions/rows.js';
import type { Subject } from '../subjects/subject.js';
import { check, downloadOf, eventsOf, MIB, type Operation, timed, uploadOf } from './operations.js';

export const growthWorkloads: Record<GrowthRow, (subject: Subject, size: number) => Operation> = {
  calls: ({ add }, size) => allAtOnce(size, async (numbers) => numbers.map((a) => add(a, 0))),
  events: eventsOf,
  objects: ({ newBox, boxValue }, size) =>
    allAtOnce(size, async (numbers) => {
      const boxes = await Promise.all(numbers.map((value) => newBox?.(value)));
      return boxes.map((box) => boxValue?.(box));
    }),
  upload: (subject, size) => uploadOf(subject, size * MIB),
  download: (subject, size) => downloadOf(subject, size * MIB),
};

/** `ask` gets the numbers up to `size`, and must have the library answer with each. */
function allAtOnce(size: number, ask: (numbers: number[]) => Promise<unknown[]>): Operation {
  const numbers = Array.from({ length: size }, (_, number) => number);
  return () =>
    timed(async () => {
      const answers = await Promise.all(await ask(numbers));
      for (const number of numbers) check('A call', answers[number], number);
    });
}
