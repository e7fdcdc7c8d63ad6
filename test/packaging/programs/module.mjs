import * as md from './bindings/md/index.js';
import * as zlib from './bindings/zlib/index.js';

const [native, managed] = await Promise.all([zlib.launch(), md.launch()]);
const crc = await native.crc32(0, Buffer.from('123456789'));
console.log(`${crc} ${JSON.stringify(await managed.Markdig.Markdown.ToHtml('# Hi'))}`);
