// Uses the C# library in ./Kitchen. Run `npx outrigger bind` here, then `npx tsx main.ts`.
import { OutriggerError } from 'outrigger';
import { launch } from './bindings/kitchen/index.js';

await using library = await launch();
await using kettle = await library.Kitchen.Kettle.new();
console.log(`The kettle lives in process ${library.$pid}, and its water is at ${await kettle.Temperature} °C`);

// An event is a stream, and a Task is a promise.
const readings = await kettle.Warmed.subscribe();
const heating = kettle.HeatAsync(100).finally(() => readings.close());
for await (const [degrees] of readings) console.log(`event Warmed: ${degrees} °C`);
await heating;

try {
  await kettle.HeatAsync(150);
} catch (error) {
  if (!(error instanceof OutriggerError)) throw error;
  console.log(`HeatAsync(150) rejects with ${error.type}`);
}
