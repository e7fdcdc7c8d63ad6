import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { BindError } from '../errors/bind-error.js';
import { canonicalPath } from '../files/canonical-path.js';
import { Comments } from './comments.js';
import { Cursor, type CursorOwner, type Type } from './cursor.js';
import { CursorKind } from './kinds.js';
import { type ClangStruct, Libclang } from './libclang.js';
import type { Location } from './location.js';
import { transcode } from './transcode.js';
import { ClangType } from './type.js';

/** An error that the parser reported. */
export interface Diagnostic extends Location {
  readonly message: string;
}

/** What to parse. The main file is given as text, so nothing is written to disk. */
export interface ParseRequest {
  /** The absolute path that the main file pretends to have. No file need exist there. */
  readonly path: string;
  readonly text: string;
  readonly flags: readonly string[];
  /** Text to use in place of files on disk, by absolute path. */
  readonly files?: ReadonlyMap<string, string>;
  /**
   * Skips the bodies of functions. That is faster, but an inline function then has no `definition`.
   */
  readonly skipBodies?: boolean;
  /** Lists what is inside `extern "C"` blocks and namespaces as if it were at the top, as in C. */
  readonly flattens?: boolean;
}

const OPTIONS = { preprocessingRecord: 0x01, skipBodies: 0x40, keepGoing: 0x200 };
/** Older versions of libclang report a linkage block as an unexposed declaration. */
const BLOCKS = [CursorKind.LinkageSpec, CursorKind.UnexposedDecl, CursorKind.Namespace];
const ERROR_SEVERITY = 3;
const INVALID_KINDS = { first: 70, last: 73 };

/** One parsed source file with all that it includes. Its owner must dispose it. */
export class TranslationUnit implements CursorOwner {
  readonly clang = Libclang.get();
  /** The top-level declarations and directives, without the uses of macros. */
  readonly cursors: Cursor[];
  readonly #index: bigint;
  readonly #unit: bigint;
  readonly #paths = new Map<bigint, string>();
  readonly #contents = new Map<string, Buffer>();
  readonly #comments = new Map<string, Comments>();

  /**
   * Parses the request. If an included file turns out not to be UTF-8, it is converted, put in
   * `request.files`, and all is parsed again.
   */
  static parse(request: ParseRequest): TranslationUnit {
    const unit = new TranslationUnit(request);
    const files = new Map(request.files);
    for (const path of unit.includedFiles()) {
      const text = files.has(path) ? undefined : transcode(unit.content(path));
      if (text !== undefined) files.set(path, text);
    }
    if (files.size === (request.files?.size ?? 0)) return unit;
    unit.dispose();
    return TranslationUnit.parse({ ...request, files });
  }

  private constructor(readonly request: ParseRequest) {
    const { clang } = this;
    for (const [path, text] of [[request.path, request.text] as const, ...(request.files ?? [])]) {
      this.#contents.set(path, Buffer.from(text));
    }
    const files = [...this.#contents].map(([path, content]) => ({ path, content, size: content.length }));
    const flags = [
      ...(clang.resourceDirectory ? ['-resource-dir', clang.resourceDirectory] : []),
      ...['-w', '-ferror-limit=0', '-fno-spell-checking'],
      ...request.flags,
    ];
    const options = OPTIONS.preprocessingRecord | OPTIONS.keepGoing | (request.skipBodies ? OPTIONS.skipBodies : 0);
    const parsed: [bigint | null] = [null];
    this.#index = clang.call('createIndex', 0, 0);
    clang.call(
      'parseTranslationUnit2',
      this.#index,
      request.path,
      flags,
      flags.length,
      files,
      files.length,
      options,
      parsed,
    );
    if (!parsed[0]) {
      clang.call('disposeIndex', this.#index);
      throw new BindError(`libclang could not start with these flags; check them: ${request.flags.join(' ')}`);
    }
    this.#unit = parsed[0];
    const cursors = clang
      .visit('visitChildren', clang.call('getTranslationUnitCursor', this.#unit))
      .filter((raw) => raw.kind !== CursorKind.MacroExpansion)
      .map((raw) => this.cursor(raw));
    this.cursors = request.flattens ? flatten(cursors) : cursors;
  }

  get errors(): Diagnostic[] {
    const { clang } = this;
    const errors: Diagnostic[] = [];
    for (let index = 0; index < clang.call('getNumDiagnostics', this.#unit); index++) {
      const diagnostic = clang.call<bigint>('getDiagnostic', this.#unit, index);
      if (clang.call('getDiagnosticSeverity', diagnostic) >= ERROR_SEVERITY) {
        const location = this.locate(clang.call('getDiagnosticLocation', diagnostic));
        errors.push({ ...location, message: clang.text('getDiagnosticSpelling', diagnostic) });
      }
      clang.call('disposeDiagnostic', diagnostic);
    }
    return errors;
  }

  /** Parses a new unit that has this one's text followed by `text`. The caller must dispose it. */
  extend(text: string): TranslationUnit {
    return new TranslationUnit({ ...this.request, text: this.request.text + text });
  }

  /** The bytes that clang read for a file. */
  content(path: string): Buffer {
    const content = this.#contents.get(path) ?? (path ? readFileSync(path) : Buffer.alloc(0));
    this.#contents.set(path, content);
    return content;
  }

  comments(path: string): Comments {
    const comments = this.#comments.get(path) ?? new Comments(this.content(path));
    this.#comments.set(path, comments);
    return comments;
  }

  dispose(): void {
    this.clang.call('disposeTranslationUnit', this.#unit);
    this.clang.call('disposeIndex', this.#index);
  }

  cursor(raw: ClangStruct): Cursor {
    return new Cursor(this, raw);
  }

  /** Wraps a cursor, or returns undefined if it is libclang's way of saying "none". */
  validCursor(raw: ClangStruct): Cursor | undefined {
    return raw.kind >= INVALID_KINDS.first && raw.kind <= INVALID_KINDS.last ? undefined : this.cursor(raw);
  }

  type(raw: ClangStruct): Type {
    return new ClangType<Cursor>(this, raw);
  }

  /**
   * Resolves a location. With `'getFileLocation'`, text in a macro's argument is placed where it
   * was written, and not at the start of the macro.
   */
  locate(raw: ClangStruct, how: 'getExpansionLocation' | 'getFileLocation' = 'getExpansionLocation'): Location {
    const file: [bigint | null] = [null];
    const [line, column, offset]: [[number], [number], [number]] = [[0], [0], [0]];
    this.clang.call(how, raw, file, line, column, offset);
    return { file: this.pathOf(file[0]), line: line[0], column: column[0], offset: offset[0] };
  }

  pathOf(file: bigint | null): string {
    if (!file) return '';
    const path = this.#paths.get(file) ?? absolute(dirname(this.request.path), this.clang.text('getFileName', file));
    this.#paths.set(file, path);
    return path;
  }

  /** The paths of all the files that were included. */
  includedFiles(): Set<string> {
    const directives = this.cursors.filter((cursor) => cursor.kind === CursorKind.InclusionDirective);
    return new Set(directives.map((directive) => directive.includedFile).filter(Boolean));
  }
}

function flatten(cursors: readonly Cursor[]): Cursor[] {
  return cursors.flatMap((cursor) => (BLOCKS.includes(cursor.kind) ? flatten(cursor.children) : cursor));
}

/**
 * Makes a path absolute. Only the file system can resolve a `..` that follows a symbolic link, as
 * happens on the way to GCC's C++ headers.
 */
function absolute(folder: string, path: string): string {
  const resolved = resolve(folder, path);
  return !existsSync(resolved) && existsSync(path) ? realpathSync.native(path) : canonicalPath(resolved);
}
