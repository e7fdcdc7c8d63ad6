const assert = require('node:assert');
const { OutriggerError, ref } = require('outrigger');

async function main() {
  const native = await (await import('./bindings/zlib/index.js')).launch();
  const managed = await (await import('./bindings/md/index.js')).launch();

  // `require` and the bindings share one run-time library, so its classes are the same.
  const size = ref(64n);
  await native.compress(new Uint8Array(64), size, Buffer.from('a'));
  assert.equal(size.value, 9n);
  await assert.rejects(native.compressBound(-1), OutriggerError);

  const crc = await native.crc32(0, Buffer.from('123456789'));
  console.log(`${crc} ${JSON.stringify(await managed.Markdig.Markdown.ToHtml('# Hi'))}`);
}

main();
