import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { bindFixture, buildAssembly, fixture, useClient } from '../harness/index.js';

const binding = {};
beforeAll(async () => {
  Object.assign(binding, await bindFixture('farm', { assembly: await buildAssembly(fixture('dotnet/Farm')) }));
});

// A chained call is sent ahead on the guess that its receiver has the types that the member last gave.
describe.each([true, false])('a chain with sharedMemory: %s', (sharedMemory) => {
  const client = useClient(() => binding, { sharedMemory });
  const barn = () => client.Farm.Barn;

  const expected = {
    animal: { outcome: '...', calls: ['Find(animal)', 'Animal.Speak'] },
    dog: { outcome: 'woof', calls: ['Find(dog)', 'Dog.Speak'] },
    none: { outcome: 'invalid_argument', calls: ['Find(none)'] },
    lost: { outcome: 'library', calls: ['Find(lost)'] },
  };

  test("runs the real object's member, once and in order, whatever was guessed", async () => {
    const kinds = fc.array(fc.constantFrom('animal', 'animal', 'dog', 'dog', 'none', 'lost'), { maxLength: 30 });
    const holds = async (all: string[]) => {
      const speak = (kind) => barn().Find(kind).Speak();
      const outcomes = all.map((kind) => speak(kind).catch((error) => error.code));
      const calls = barn().TakeCalls();
      expect(await Promise.all(outcomes)).toEqual(all.map((kind) => expected[kind].outcome));
      expect(await calls).toBe(all.flatMap((kind) => expected[kind].calls).join(' '));
    };
    await fc.assert(fc.asyncProperty(kinds, holds), { seed: 16, numRuns: 60 });
  });

  test("chooses the real argument's overload", async () => {
    const feed = (kind) => barn().Feed(barn().Find(kind));
    for (const kind of ['animal', 'dog', 'dog', 'animal'])
      expect(await feed(kind)).toBe(kind === 'dog' ? 'bone' : 'hay');
  });

  test('goes on through properties and $set after a wrong guess', async () => {
    await barn().Find('animal').Mate.Mate.$set({ Age: 1 });
    const dog = barn().Find('dog');
    const [, age, legs] = await Promise.all([dog.$set({ Age: 3 }), dog.Age, dog.Mate.Mate.Legs]);
    expect([age, legs]).toEqual([3, 4]);
  });

  test('lets later calls pass if its link turns out to be a task', async () => {
    await barn().Find('animal').Hunt().Speak();
    const [spoken] = await Promise.all([barn().Find('owl').Hunt().Speak(), client.Farm.Owl.EndNight()]);
    expect(spoken).toBe('woof');
  });

  test('stops at a call whose callback threw, though the library gave an object', async () => {
    await barn()
      .FindAfter(() => {})
      .Speak();
    await barn().TakeCalls();
    const fail = () => {
      throw new Error('mine');
    };
    await expect(barn().FindAfter(fail).Speak()).rejects.toThrow('mine');
    expect(await barn().TakeCalls()).toBe('caught');
  });

  test('stops at a call that timed out', async () => {
    await barn().FindSlowly(0).Speak();
    await barn().TakeCalls();
    const late = client.$with({ timeoutMs: 20 }).Farm.Barn.FindSlowly(600).Speak();
    await expect(late).rejects.toMatchObject({ code: 'timeout', member: 'Farm.Barn.FindSlowly' });
    expect(await barn().TakeCalls()).toBe('');
  });
});
