import type { Catalog } from '#client';
import { type CallStyle, moduleNames } from '../javascript/call-style.js';
import { BANNER, block, joinWithBlankLines } from '../javascript/syntax.js';
import { declareConstants } from './constants.js';
import { createTypeWriter } from './create-type-writer.js';
import { declareTypes } from './declarations.js';
import { Inheritance } from './inheritance.js';
import { LibraryWriter, typeTableBody } from './library.js';
import { when } from './type-writer.js';
import { runtimeType } from './vocabulary.js';

const asyncEntryPoints = `
/** Starts a host for this library as a child process. */
export declare const launch: $.Binding<$Library>['launch'];
/** Connects to a served host, at \`unix:PATH\` or \`HOST:PORT\`. */
export declare const connect: $.Binding<$Library>['connect'];
/** Starts, or connects to, several hosts. */
export declare const pool: $.Binding<$Library>['pool'];

/** What \`launch\` and \`connect\` give. */
export type $Client = $Library & $.Client;
/** What \`pool\` gives. */
export type $Pool = $Library & $.Pool<$Client>;`;

const syncEntryPoints = `
/** Starts a host for this library as a child process. The client's calls return their values. */
export declare const launch: $.SyncBinding<$Library>['launch'];
/** Connects to a served host that can share memory, at \`unix:PATH\`. */
export declare const connect: $.SyncBinding<$Library>['connect'];

/** What \`launch\` and \`connect\` give. */
export type $Client = $Library & $.SyncClient;`;

/** The text that differs between a binding's two modules. */
const byStyle: Record<CallStyle, { entryPoints: string; libraryDoc: string }> = {
  async: { entryPoints: asyncEntryPoints, libraryDoc: '/** What a client and a pool both offer. */' },
  sync: { entryPoints: syncEntryPoints, libraryDoc: '/** What a client offers of the library. */' },
};

/**
 * Returns the text of `index.d.ts` or `sync.d.ts`. Every name that is not the library's own
 * contains a `$`, so the two never clash.
 */
export function emitTypings(catalog: Catalog, style: CallStyle): string {
  const { entryPoints, libraryDoc } = byStyle[style];
  const writer = createTypeWriter(catalog, style);
  const inheritance = new Inheritance(writer);
  const allocator = when(writer.native, `${runtimeType(writer, 'Allocator')}<$Types>`);
  const traits = [runtimeType(writer, 'Properties'), ...allocator, '$Members'];
  const typeTableUsers = writer.native
    ? '`$alloc` and `$cast` take, with the pointer that each gives'
    : '`$of` and `$type` take';
  const sections = [
    entryPoints.trim().split('\n'),
    [libraryDoc, `export type $Library = ${traits.join(' & ')};`],
    block('export interface $Members {', new LibraryWriter(writer, inheritance).body()),
    declareTypes(writer, inheritance),
    declareConstants(writer),
    [`/** The names of types that ${typeTableUsers}. */`, ...block('export interface $Types {', typeTableBody(writer))],
  ];
  const imports = [
    `import type * as $ from 'outrigger/runtime';`,
    ...when(style === 'sync', `import type { propertyTable as $properties } from 'outrigger/runtime';`),
    ...when(writer.names.usesRoot, `import type * as $root from './${moduleNames[style]}.js';`),
  ];
  return `${joinWithBlankLines([[BANNER, ...imports], ...sections]).join('\n')}\n`;
}
