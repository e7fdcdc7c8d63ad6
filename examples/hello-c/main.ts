// Calls the system's zlib, bound from its header with no hints. Run `npx outrigger bind` here, then `npx tsx main.ts`.
import { inflateSync } from 'node:zlib';
import { ref } from 'outrigger';
import { launch, Z_OK } from './bindings/zlib/index.js';

await using zlib = await launch();
console.log(`zlib ${await zlib.zlibVersion()} is loaded in process ${zlib.$pid}, not in Node (${process.pid})`);
console.log(`crc32 of '123456789' is ${await zlib.crc32(0, Buffer.from('123456789'))}`);

const text = Buffer.from('outrigger '.repeat(1000));
const packed = new Uint8Array(Number(await zlib.compressBound(text.length)));
const size = ref(BigInt(packed.length));
if ((await zlib.compress(packed, size, text)) !== Z_OK) throw new Error('compress failed');

const unpacked = inflateSync(packed.subarray(0, Number(size.value)));
console.log(`compress made ${size.value} bytes of ${text.length}; Node inflates them back: ${unpacked.equals(text)}`);
