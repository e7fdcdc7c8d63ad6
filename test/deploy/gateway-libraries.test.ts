import { once } from 'node:events';
import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { inflateSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { bindFixture } from '../harness/index.js';
import { shortDirectory } from './start-server.js';
import { startGateway } from './typed-client.js';

const SLOW = { timeout: 600_000 };

test('zlib, with no hints, checksums and compresses through the gateway', async () => {
  const { call } = await startGateway(await bindFixture('zlib', { headers: ['zlib.h'], library: 'z' }));
  expect(await call('ZlibService/Crc32', { buf: Buffer.from('123456789') })).toEqual({ result: '3421780262' });
  expect(await call('ZlibService/GetConstants')).toMatchObject({ constants: { Z_BEST_COMPRESSION: { number: 9 } } });
  const source = Buffer.from('outrigger '.repeat(100));
  const packed = await call('ZlibService/Compress', { dest_capacity: 200, dest_len: ['200'], source });
  expect(inflateSync(packed.dest.subarray(0, Number(packed.dest_len[0])))).toEqual(source);
});

test('SQLite, with no hints, runs queries and streams changes through the gateway', async () => {
  const gateway = await startGateway(await bindFixture('sqlite', { headers: ['sqlite3.h'], library: 'sqlite3' }));
  const call = (name: string, request: object) => gateway.call(`SqliteService/Sqlite3${name}`, request);
  const { pp_db: db } = await call('Open', { filename: ':memory:' });
  const stream = (name: string, request: object) => gateway.stream(`SqliteService/Sqlite3${name}`, request);
  const failed = await call('Exec', { arg0: db, sql: 'select * from nothing_here' });
  expect(failed).toMatchObject({ result: 1, errmsg: 'no such table: nothing_here' });

  const { pp_stmt: statement } = await call('PrepareV2', { db, z_sql: 'select upper(?); -- rest', n_byte: -1 });
  const transient = { sentinel: -1 };
  const bound = stream('BindText', { arg0: statement, arg1: 1, arg2: 'quiet', arg3: -1, arg4_handle: transient });
  expect(await bound.toArray()).toEqual([{ returned: { result: 0 } }]);
  expect(await call('Step', { arg0: statement })).toEqual({ result: 100 });
  const { result: handle } = await call('ColumnText', { arg0: statement });
  expect(await gateway.call('MemoryService/ReadText', { handle })).toEqual({ value: 'QUIET' });

  const changes = stream('UpdateHook', { arg0: db })[Symbol.asyncIterator]();
  expect((await changes.next()).value).toHaveProperty('returned');
  await call('Exec', { arg0: db, sql: 'create table t (n); insert into t values (1)' });
  expect(Object.values((await changes.next()).value.arg1).slice(-4)).toEqual([18, 'main', 't', '1']);
});

test('tinyxml2 parses a document through the gateway', SLOW, async () => {
  const xml = await bindFixture('xml', { headers: ['tinyxml2.h'], library: 'tinyxml2', language: 'c++' });
  const { call } = await startGateway(xml);
  const { result: handle } = await call('XmlDocumentService/New');
  expect(await call('XmlDocumentService/Parse', { handle, xml: '<a n="7"/>' })).toEqual({
    result: 'XML_ERROR_XML_SUCCESS',
  });
  const { result: element } = await call('XmlNodeService/FirstChildElement', { handle });
  expect(await call('XmlElementService/IntAttribute', { handle: element, name: 'n' })).toEqual({ result: 7 });
  await call('HandleService/Release', { handles: [handle] });
  expect(await call('XmlElementService/Name', { handle: element })).toMatchObject({ failed: 'NOT_FOUND' });
});

test('Markdig renders with a pipeline, and streams the blocks of a document', SLOW, async () => {
  const { call, stream } = await startGateway(await bindFixture('md', { nuget: 'Markdig@1.6.0' }));
  const { result: builder } = await call('MarkdownPipelineBuilderService/New');
  await call('MarkdownExtensionsService/UseEmphasisExtras', { pipeline: builder });
  const { result: pipeline } = await call('MarkdownPipelineBuilderService/Build', { handle: builder });
  expect(await call('MarkdownService/ToHtml', { markdown: '~~a~~' })).toEqual({ result: '<p>~~a~~</p>\n' });
  expect(await call('MarkdownService/ToHtml', { markdown: '~~a~~', pipeline })).toEqual({
    result: '<p><del>a</del></p>\n',
  });

  const { result: document } = await call('MarkdownService/Parse', { markdown: '## One\n\nTwo' });
  const blocks = await stream('ContainerBlockService/Iterate', { handle: document }).toArray();
  expect(blocks).toHaveLength(2);
  expect(await call('HeadingBlockService/GetLevel', { handle: blocks[0].item })).toEqual({ value: 2 });
  expect(await call('HeadingBlockService/GetLevel', { handle: blocks[1].item })).toMatchObject({
    failed: 'INVALID_ARGUMENT',
  });
});

test(".NET's file watcher streams its events as data, and generics take their arguments by name", SLOW, async () => {
  const { call, stream } = await startGateway(await bindFixture('fs', { assembly: 'System.IO.FileSystem.Watcher' }));
  const path = shortDirectory();
  writeFileSync(join(path, 'old.txt'), '');
  const { result: handle } = await call('FileSystemWatcherService/NewString', { path });
  const renames = stream('FileSystemWatcherService/SubscribeRenamed', { handle });
  await once(renames, 'metadata');
  expect(await call('FileSystemWatcherService/SetEnableRaisingEvents', { handle, value: true })).toEqual({});
  renameSync(join(path, 'old.txt'), join(path, 'new.txt'));
  expect(await once(renames, 'data')).toMatchObject([
    { sender: { handle }, e: { old_name: 'old.txt', name: 'new.txt' } },
  ]);

  const { result: list } = await call('ListService/New', { class_arguments: ['string'] });
  expect(await call('ListService/Add', { handle: list, item: { text: 'one' } })).toEqual({});
  expect(await call('ListService/Add', { handle: list, item: { number: 2 } })).toMatchObject({
    failed: 'INVALID_ARGUMENT',
  });
  expect(await stream('ListService/Iterate', { handle: list }).toArray()).toEqual([{ item: { text: 'one' } }]);
});
