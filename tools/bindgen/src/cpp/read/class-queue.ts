import { type CppClass, type CppFunction, type CppLibrary, type CppType, partsOf } from '../model/model.js';
import type { Collector } from './collector.js';

// The members of a template instance mention further instances, often without end, and a library
// may have typedefs for hundreds. Past these limits an instance's members are not bound, though its
// objects can still be passed around.
const MAX_NEEDED = 192;
const MAX_INSTANCES = 48;
const MAX_ROUNDS = 4;

/**
 * Decides in which order classes are read, and which instances of templates have their members
 * bound.
 */
export class ClassQueue {
  #waiting: CppClass[] = [];
  readonly #needed = new Set<CppClass>();
  #instances = 0;
  #rounds = 0;

  constructor(private readonly collector: Collector) {}

  /**
   * Returns the classes to read now. Template instances wait until all other classes are read,
   * because that shows which of them the library needs. `isBusy` says that some class is still
   * being read.
   */
  next(isBusy: boolean): CppClass[] {
    const { unread, requested, library } = this.collector;
    const waits = ({ isOwn, spelling }: CppClass) => isOwn && spelling.includes('<') && !requested.has(spelling);
    const all = [...this.#waiting, ...unread.splice(0)];
    this.#waiting = all.filter(waits);
    if (isBusy || all.length > this.#waiting.length) return all.filter((noted) => !waits(noted));

    const wanted = neededSpellings(library, this.#needed);
    const needed = this.#waiting
      .filter(({ spelling }) => wanted.has(spelling))
      .slice(0, MAX_NEEDED - this.#needed.size);
    if (needed.length === 0) return this.#admitOthers();
    for (const noted of needed) this.#needed.add(noted);
    this.#instances += needed.length;
    this.#waiting = this.#waiting.filter((noted) => !this.#needed.has(noted));
    return needed;
  }

  /** Releases the instances that nothing needs. Those past the limits are listed as skipped. */
  #admitOthers(): CppClass[] {
    const isEarly = ++this.#rounds <= MAX_ROUNDS;
    for (const noted of this.#waiting) {
      if (isEarly && (!noted.isInstance || ++this.#instances <= MAX_INSTANCES)) continue;
      noted.isOwn = false;
      this.collector.skip(`${noted.spelling}::*`, 'there are too many template instances: list it in "instantiations"');
    }
    return this.#waiting.splice(0);
  }
}

/**
 * The classes that declarations outside templates mention, with the bases and fields of the
 * `needed` instances.
 */
function neededSpellings(library: CppLibrary, needed: ReadonlySet<CppClass>): Set<string> {
  const ordinary = [...library.classes.values()].filter(({ spelling }) => !spelling.includes('<'));
  const whole = [...ordinary, ...needed];
  const typesOf = ({ result, parameters }: CppFunction) => [result, ...parameters.map(({ type }) => type)];
  const types = [
    ...[library, ...ordinary].flatMap(({ functions }) => functions.flatMap(typesOf)),
    ...[library, ...whole].flatMap(({ variables }) => variables.map(({ type }) => type)),
  ];
  return new Set([...whole.flatMap(({ bases }) => bases), ...types.flatMap(spellingsIn)]);
}

function spellingsIn(type: CppType): string[] {
  return partsOf(type).flatMap((part) => {
    if (part.kind === 'unique' || part.kind === 'shared') return part.target.spelling;
    return 'result' in part ? [part.result, ...part.parameters].flatMap(spellingsIn) : part.spelling;
  });
}
