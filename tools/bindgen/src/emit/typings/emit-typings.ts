import type { Catalog } from '#client';
import { BANNER, block, joinWithBlankLines } from '../javascript/syntax.js';
import { declareConstants } from './constants.js';
import { createTypeWriter } from './create-type-writer.js';
import { declareTypes } from './declarations.js';
import { Inheritance } from './inheritance.js';
import { LibraryWriter, typeTableBody } from './library.js';
import { when } from './type-writer.js';

const entryPoints = `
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

/**
 * Returns the text of `index.d.ts`. Every name that is not the library's own contains a `$`, so the
 * two never clash.
 */
export function emitTypings(catalog: Catalog): string {
  const writer = createTypeWriter(catalog);
  const inheritance = new Inheritance(writer);
  const traits = ['$.Properties', ...when(writer.native, '$.Allocator<$Types>'), '$Members'];
  const typeTableUsers = writer.native
    ? '`$alloc` and `$cast` take, with the pointer that each gives'
    : '`$of` and `$type` take';
  const sections = [
    entryPoints.trim().split('\n'),
    ['/** What a client and a pool both offer. */', `export type $Library = ${traits.join(' & ')};`],
    block('export interface $Members {', new LibraryWriter(writer, inheritance).body()),
    declareTypes(writer, inheritance),
    declareConstants(writer),
    [`/** The names of types that ${typeTableUsers}. */`, ...block('export interface $Types {', typeTableBody(writer))],
  ];
  const imports = [
    `import type * as $ from 'outrigger/runtime';`,
    ...when(writer.names.usesRoot, `import type * as $root from './index.js';`),
  ];
  return `${joinWithBlankLines([[BANNER, ...imports], ...sections]).join('\n')}\n`;
}
