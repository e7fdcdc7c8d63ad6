import { type CppClass, type CppFunction, type CppLibrary, type CppType, partsOf } from '../model/model.js';
import type { Collector } from './collector.js';

// An instance's members mention further instances, often without end, and a library may have a typedef for hundreds.
// Past these bounds, one is only passed around.
const MAX_NEEDED = 192;
const MAX_INSTANCES = 48;
const MAX_ROUNDS = 4;

/** Decides in which order classes are read, and which instances of templates have their members bound. */
export class ClassQueue {
  #waiting: CppClass[] = [];
  readonly #needed = new Set<CppClass>();
  #instances = 0;
  #rounds = 0;

  constructor(private readonly collector: Collector) {}

  /**
   * The classes to read now. Instances wait until all else is read, which shows those that the library needs.
   * `isBusy` says that some class is only half read.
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

/** The classes that declarations outside templates mention, and what the `needed` instances are made of. */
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
