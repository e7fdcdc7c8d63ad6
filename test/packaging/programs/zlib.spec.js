import { OutriggerError } from 'outrigger';
import { launch } from './bindings/zlib/index.js';

test('zlib answers, and refuses a wrong argument', async () => {
  const zlib = await launch();
  expect(await zlib.crc32(0, Buffer.from('123456789'))).toBe(3421780262n);
  await expect(zlib.compressBound(-1)).rejects.toBeInstanceOf(OutriggerError);
  await zlib.$close();
});
