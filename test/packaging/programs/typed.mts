import { defineConfig } from 'outrigger/config';
import { launch } from './bindings/zlib/index.js';

await using zlib = await launch();
(await zlib.crc32(0, Buffer.from('123456789'))) satisfies bigint;

defineConfig({ bindings: { zlib: { headers: ['zlib.h'], library: 'z' }, md: { nuget: 'Markdig@1.6.0' } } });
// @ts-expect-error: there is no such key
defineConfig({ bindings: { zlib: { headers: ['zlib.h'], libary: 'z' } } });
