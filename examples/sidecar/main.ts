import { connect, launch } from './bindings/zlib/index.js';

// The manifests in deploy/ set this. On a developer's machine it is unset, and the host is a child process.
const address = process.env.ZLIB_ADDRESS;
await using zlib = await (address ? connect(address) : launch());

const checksum = await zlib.crc32(0, Buffer.from('123456789'));
console.log(`${address ? 'The sidecar' : 'A launched host'} says that the CRC-32 is ${checksum.toString(16)}.`);
