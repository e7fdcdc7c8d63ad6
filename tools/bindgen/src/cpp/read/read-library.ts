import { groupBy } from '#client';
import type { AttributeReader } from '../../attributes/attribute-reader.js';
import type { Cursor } from '../../clang/cursor.js';
import { CursorKind } from '../../clang/kinds.js';
import { type ParseRequest, TranslationUnit } from '../../clang/translation-unit.js';
import type { CppFunction, CppLibrary } from '../model/model.js';
import { ClassQueue } from './class-queue.js';
import { Collector } from './collector.js';
import type { Probe } from './probe.js';
import { probeClass, probeIncludes } from './probe-class.js';
import { type Instantiation, probeInstantiation } from './probe-instantiation.js';
import { publicNames } from './public-names.js';
import { readFunction } from './read-declarations.js';

/** The parsed headers, and the options that say what to read from them. */
export interface LibraryRequest {
  readonly unit: TranslationUnit;
  /** Whether a declaration is the library's, and not that of something it includes. */
  readonly owns: (cursor: Cursor) => boolean;
  /** Whether the `include` and `exclude` options let a qualified name through. */
  readonly selects: (name: string) => boolean;
  readonly attributes: AttributeReader;
  readonly instantiations: readonly Instantiation[];
  /** The prototypes of the macros that are hinted, by their names. */
  readonly macros: ReadonlyMap<string, Cursor>;
  readonly progress: (message: string) => void;
}

/**
 * Builds the model of a C++ library. Reading a class reveals further classes, so it probes in
 * rounds until none is left.
 */
export function readLibrary(request: LibraryRequest): CppLibrary {
  const { unit, owns, selects, attributes, instantiations, macros, progress } = request;
  const collector = new Collector(owns, selects, publicNames(unit.cursors.filter(owns)), attributes);
  const { library } = collector;
  const listed: CppFunction[] = [];
  runProbes(
    unit,
    instantiations.map((entry) => probeInstantiation(entry, collector, listed)),
  );
  collector.walk(unit.cursors);
  for (const [name, prototype] of macros) {
    library.functions.push({ ...readFunction(prototype, collector.observe), name, callee: name, isUnqualified: true });
  }

  const queue = new ClassQueue(collector);
  for (let probes: Probe[] = []; ; ) {
    probes.push(...queue.next(probes.length > 0).map((noted) => probeClass(noted, collector)));
    if (probes.length === 0) break;
    progress(`reading ${library.classes.size} classes`);
    probes = runProbes(unit, probes);
  }
  for (const instance of listed) {
    (instance.owner === undefined ? library : library.classes.get(instance.owner))?.functions.push(instance);
  }
  return library;
}

/** Runs probes through the compiler, and returns their follow-up probes. */
function runProbes(headers: TranslationUnit, probes: readonly Probe[]): Probe[] {
  return [...groupBy(probes, ({ ignoresFinal }) => ignoresFinal === true)].flatMap(([ignoresFinal, group]) => {
    const { request } = headers;
    return runInOneParse({ ...request, flags: [...request.flags, ...(ignoresFinal ? ['-Dfinal='] : [])] }, group);
  });
}

/** Runs probes in a single parse, each in a namespace of its own. */
function runInOneParse(headers: ParseRequest, probes: readonly Probe[]): Probe[] {
  const text = probes.map(({ source }, index) => `namespace outrigger_probe_${index} {\n${source}\n}\n`);
  const unit = TranslationUnit.parse({
    ...headers,
    skipBodies: true,
    text: `${headers.text}\n${probeIncludes}${text.join('')}`,
  });
  try {
    const errors = unit.errors.filter(({ file }) => file === unit.request.path);
    const failedLines = new Set(errors.map(({ line }) => line));
    const spaces = unit.cursors.filter(({ kind }) => kind === CursorKind.Namespace);
    const byName = new Map(spaces.map((space) => [space.name, space]));
    return probes.flatMap((probe, index) => {
      const space = byName.get(`outrigger_probe_${index}`);
      const compiled = space?.children.filter(({ location }) => !failedLines.has(location.line)) ?? [];
      const start = space?.location.line ?? 0;
      return probe.answer(compiled, errors.find(({ line }) => line >= start)?.message) ?? [];
    });
  } finally {
    unit.dispose();
  }
}
