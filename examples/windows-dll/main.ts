// Calls a 32-bit Windows DLL from 64-bit Node. Run `make`, `npx outrigger bind`, then `npx tsx main.ts`.
import { launch } from './bindings/scale/index.js';

await using sdk = await launch(process.platform === 'win32' ? {} : { command: ['wine'] });

await using scale = (await sdk.Scale_Open('COM3')).phScale;
const { pszModel } = await sdk.Scale_GetModel(scale);
const { pReading } = await sdk.Scale_Weigh(scale, (grams) => console.log(`settling at ${grams} g`));
console.log(`The ${pszModel} reads ${pReading.dGrams} g`);

await sdk.Scale_Open('COM9').catch((error: Error) => console.log(`COM9: ${error.message}`));
