import type { Catalog } from '../contract/catalog.js';
import { visibleParameters } from '../contract/parameters.js';
import { type Member, MemberKind } from '../generated/outrigger/v1/contract.js';
import { findDeallocator, targetOf } from './find-deallocator.js';
import type { Activity, HostFinding, Site } from './host-finding.js';

/** One mistake with memory, as `outrigger check` reports it. */
export interface Finding {
  readonly binding: string;
  readonly kind: HostFinding['kind'];
  /** The member that has the mistake, as a hint names it. */
  readonly member?: string;
  /** Its parameter, or `'return'` for its result. */
  readonly parameter?: string;
  readonly bytes?: number;
  /** What happened, and what to do. */
  readonly message: string;
  /** What to merge into the binding's entry in the config, if a hint can say it. */
  readonly hint?: object;
}

/** What is to be said of a finding: where the mistake is, in words, and the value hint for that place. */
interface Explanation {
  readonly site: Site | undefined;
  readonly message: string;
  readonly hint?: string | object;
}

/** Names that suggest that a function makes what it gives. */
const MAKES = /new|create|make|alloc|clone|dup|copy|open|load|read|parse/i;

/** Puts a host's finding into words, and works out the hint that corrects it. */
export function explainFinding(catalog: Catalog, found: HostFinding): Finding {
  const explainer = new Explainer(catalog, found);
  const { site, message, hint } = explainer.explain();
  const member = site ?? found.during;
  return {
    binding: catalog.contract.name,
    kind: found.kind,
    member: member && explainer.nameOf(member),
    parameter: site && (site.parameter === undefined ? 'return' : explainer.parameterOf(site)),
    bytes: found.bytes,
    message,
    hint: site && hint ? explainer.configFor(site, hint) : undefined,
  };
}

class Explainer {
  constructor(
    private readonly catalog: Catalog,
    private readonly found: HostFinding,
  ) {}

  explain(): Explanation {
    switch (this.found.kind) {
      case 'use-after-call':
        return this.#useAfterCall();
      case 'overrun':
        return this.#overrun();
      case 'leak':
        return this.#leak();
      case 'double-free':
        return this.#doubleFree();
      case 'wrong-free':
        return this.#wrongFree();
      case 'freed-copy':
        return this.#freedCopy();
    }
  }

  nameOf({ member }: Site | Activity): string {
    return this.catalog.pathOf(this.#member(member)).join('::');
  }

  parameterOf({ member, parameter = 0 }: Site): string {
    return this.#member(member).signature?.parameters[parameter]?.name || `arg${parameter}`;
  }

  /** The piece of config that gives a site this value hint. No hint reaches the `...` of a function. */
  configFor(site: Site, hint: string | object): object | undefined {
    const { kind, signature } = this.#member(site.member);
    const name = this.nameOf(site);
    if (kind === MemberKind.PROPERTY || kind === MemberKind.VARIABLE) return undefined;
    if (site.parameter === undefined) return { functions: { [name]: { returns: hint } } };
    const parameter = signature?.parameters[site.parameter];
    return parameter && { functions: { [name]: { params: { [parameter.name || site.parameter]: hint } } } };
  }

  #useAfterCall(): Explanation {
    const { memory, at } = this.found;
    const used = `${this.#actor} used ${this.#memory}`;
    const messages = {
      allocation: `${used}, after it was disposed. Dispose of it only when the library is done with it.`,
      stored: `${used}, after it was overwritten or its handle ended. Store memory from $alloc instead.`,
      answer: `${used}, after the call had ended. Give that callback the hint returns: 'kept'.`,
    };
    if (memory in messages) return { site: at, message: messages[memory as keyof typeof messages] };
    const message = `${used}, after it was freed. The library keeps that pointer, so hint it or pass memory from $alloc.`;
    return { site: at, message, hint: 'kept' };
  }

  #overrun(): Explanation {
    const { at, offset = 0 } = this.found;
    const message = `${this.#actor} went past the end of ${this.#memory}. Pass more memory, or a smaller length.`;
    const parameters = visibleParameters(at && this.#member(at.member).signature);
    const type = parameters.find(({ index }) => index === at?.parameter)?.parameter.type;
    const kind = this.catalog.kind(type ?? 0);
    if (kind.$case !== 'pointer' || this.found.during?.member !== at?.member) return { site: at, message };
    // The memory may then be something that the argument points to.
    if (targetOf(this.catalog, kind.value.target) !== undefined) return { site: at, message };

    const integers = parameters.filter(({ parameter }) => this.catalog.numeric(parameter.type)?.range);
    const counter = integers.find(({ name }) => /len|size|count|cap|num|max|^n[A-Z_]?|^c(b|ch)/i.test(name));
    const least = Math.floor(offset / (this.catalog.numeric(kind.value.target)?.bytes ?? 1)) + 1;
    const isCountable = counter || !this.catalog.classOf(kind.value.target);
    const doubt = counter ? `if ${counter.name} is its length` : 'if you put in the size that its manual gives';
    return {
      site: at,
      message: isCountable ? `${message} The hint has such a call refused, ${doubt}.` : message,
      hint: isCountable ? { as: 'pointer', length: counter?.name ?? least } : undefined,
    };
  }

  #leak(): Explanation {
    const { at, count = 1, bytes = 0 } = this.found;
    const blocks = count === 1 ? `a block of ${bytes} bytes` : `${count} blocks, of ${bytes} bytes in all,`;
    const message = `Nobody freed ${blocks} that the library allocated for ${this.#place(at)}.`;
    if (!at) return { site: at, message };
    const maker = this.#member(at.member);
    const given = this.#typeAt(at);
    const target = targetOf(this.catalog, given);
    if (target === undefined) {
      // The block hangs from a struct, which no hint for this place can free.
      const clears = this.catalog.classOf(given) && findDeallocator(this.catalog, maker, given);
      const name = clears ? `, which seems to be ${this.catalog.pathOf(clears.member).join('::')}` : '';
      return { site: at, message: `${message} Call the function that frees what that value points to${name}.` };
    }
    if (this.catalog.classOf(target)?.release !== undefined) return { site: at, message, hint: 'owned' };
    const found = findDeallocator(this.catalog, maker, target) ?? findDeallocator(this.catalog, maker, 0);
    const free = found ? this.catalog.pathOf(found.member).join('::') : 'free';
    const doubt = 'if that is the function that its manual names';
    if (found?.takesOnePointer === false) return { site: at, message: `${message} Call ${free}, ${doubt}.` };
    return { site: at, message: `${message} The hint has ${free} do it, ${doubt}.`, hint: { free } };
  }

  #doubleFree(): Explanation {
    const { at, passed, first, during } = this.found;
    const what = at ? this.#place(at) : 'a block';
    const twice = `Two frees of ${what}: first ${this.#freer(first)}, and then ${this.#freer(during)}.`;
    const freesArgument = [first, during].some((each) => each?.member === passed?.member && !each?.byHost);
    const isStored = passed && (this.#member(passed.member).storing || (at && MAKES.test(this.nameOf(at))));
    if (passed && (freesArgument || (isStored && !this.#isReleaser(passed.member)))) {
      const message = `${twice} The library takes over ${this.#place(passed)}, so nothing else may free it.`;
      return { site: passed, message, hint: 'consumed' };
    }
    return { site: at, message: `${twice} It belongs to the library, so nothing else may free it.`, hint: 'borrowed' };
  }

  #wrongFree(): Explanation {
    const { at, offset, during } = this.found;
    const what = at ? this.#place(at) : 'an address';
    const why = offset === undefined ? 'is not on the heap' : `lies ${offset} bytes into a block`;
    const message = `A wrong free ${this.#freer(during)}: ${what} ${why}.`;
    const other = at && offset ? findDeallocator(this.catalog, this.#member(at.member), 0) : undefined;
    if (!during?.byHost) return { site: at, message: `${message} Do not pass it to that function.` };
    if (!other?.takesOnePointer || other.member === this.#member(during.member)) {
      return { site: at, message: `${message} It belongs to the library.`, hint: 'borrowed' };
    }
    const free = this.catalog.pathOf(other.member).join('::');
    return { site: at, message: `${message} It seems to be for ${free} to free.`, hint: { free } };
  }

  #freedCopy(): Explanation {
    const { at, memory } = this.found;
    const message = `${this.#actor} freed ${this.#memory}, which was still the host's to free.`;
    if (memory !== 'argument' && memory !== 'allocation') {
      return { site: at, message: `${message} Use memory from the library's own allocator.` };
    }
    return { site: at, message, hint: { as: 'pointer', ownership: 'consumed' } };
  }

  /** Who touched the memory. */
  get #actor(): string {
    return this.found.during ? this.nameOf(this.found.during) : 'The library';
  }

  /** The host's memory that a finding is about. */
  get #memory(): string {
    const { memory, at, bytes } = this.found;
    const size = `${bytes} ${bytes === 1 ? 'byte' : 'bytes'}`;
    if (memory === 'stored') return `a copy of ${size} that $set or $write stored`;
    if (memory === 'answer') return `a copy of ${size} that a callback returned`;
    if (memory === 'argument') return `the copy of ${at ? this.#place(at) : 'an argument'} (${size})`;
    return `${size} from $alloc${at ? `, last passed as ${this.#place(at)}` : ''}`;
  }

  #place(site: Site | undefined): string {
    if (!site) return 'a function pointer';
    const part = site.parameter === undefined ? 'the result' : `parameter ${this.parameterOf(site)}`;
    return `${part} of ${this.nameOf(site)}`;
  }

  #freer(activity: Activity | undefined): string {
    if (!activity) return 'by the library';
    return `by ${this.nameOf(activity)}${activity.byHost ? ', which the host called' : ''}`;
  }

  /** The type that the library gives at a site. A parameter points to it. */
  #typeAt({ member, parameter }: Site): number {
    const { signature } = this.#member(member);
    const type = parameter === undefined ? signature?.result : signature?.parameters[parameter]?.type;
    const kind = this.catalog.kind(type ?? 0);
    const leadsToIt = parameter !== undefined && (kind.$case === 'pointer' || kind.$case === 'cell');
    return leadsToIt ? kind.value.target : (type ?? 0);
  }

  #isReleaser(member: number): boolean {
    return [this.found.first, this.found.during].some((each) => each?.byHost && each.member === member);
  }

  #member(index: number): Member {
    return this.catalog.entry(index).member;
  }
}
