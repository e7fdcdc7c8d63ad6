// Prices an option in a C library, and streams its progress. Run `make`, `npx outrigger bind`, then `npx tsx main.ts`.
import { events } from 'outrigger';
import { type estimate, launch } from './bindings/pricer/index.js';

await using pricer = await launch();

const show = ({ price, standard_error }: estimate) => `${price.toFixed(4)} ± ${standard_error.toFixed(4)}`;
const progress = events<[done: number, soFar: estimate]>();
const terms = { spot: 100, strike: 100, years: 1, volatility: 0.2, rate: 0.05 };
const pricing = pricer.price_call(terms, 2_000_000, 2024, progress);

for await (const [done, soFar] of progress) console.log(`${done} paths: ${show(soFar)}`);
console.log(`The price is ${show(await pricing)}; the Black-Scholes formula gives 10.4506`);
