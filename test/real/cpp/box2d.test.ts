import { expect, test } from 'vitest';
import { useLibrary } from './use-library.js';

const client = useLibrary('box2d', { headers: ['box2d/box2d.h'], library: 'box2d' }, /\/box2d\//);

test('a dropped ball lands when free fall says that it will, and a listener gets the contact', async () => {
  const [gravity, height, radius, step] = [10, 5.5, 0.5, 1 / 240];
  await using world = await client.b2World.new({ x: 0, y: -gravity });
  await using floor = await client.b2EdgeShape.new();
  await floor.SetTwoSided({ x: -10, y: 0 }, { x: 10, y: 0 });
  const ground = await world.CreateBody({});
  await ground.CreateFixture(floor, 0);
  await using circle = await client.b2CircleShape.new();
  await circle.$set({ m_radius: radius });
  const ball = await world.CreateBody({ type: client.b2_dynamicBody, position: { x: 0, y: height } });
  await ball.CreateFixture({ shape: circle, density: 1 });

  let touching = [];
  await world.SetContactListener({
    async BeginContact(contact) {
      touching = [await contact.GetFixtureA().GetBody(), await contact.GetFixtureB().GetBody()];
    },
  });
  let time = 0;
  for (; touching.length === 0 && time < 3; time += step) await world.Step(step, 8, 3);

  expect(new Set([ground, ball, ...touching]).size).toBe(2);
  expect(time).toBeCloseTo(Math.sqrt((2 * (height - radius)) / gravity), 1);
  expect((await ball.GetPosition()).y).toBeCloseTo(radius, 1);
  expect(await ball.GetFixtureList().GetShape().m_p).toEqual({ x: 0, y: 0 });
});
