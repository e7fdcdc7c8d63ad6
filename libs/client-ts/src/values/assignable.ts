import type { Catalog } from '../contract/catalog.js';
import { argumentsAs } from '../contract/generic-arguments.js';
import { Primitive } from '../generated/outrigger/v1/contract.js';
import type { HandleState } from './handle-state.js';

// These functions check whether a handle fits a type. That tells overloads apart, and gives early
// errors. Where they cannot be sure they say yes, since the host checks again.

/** Whether a handle is an object of this class, or of this instance of a generic one. */
export function isInstance(
  catalog: Catalog,
  { types }: HandleState,
  type: number,
  typeArguments?: readonly number[],
): boolean {
  const kind = catalog.kind(type);
  const definition = catalog.definition(type);
  const wanted = kind.$case === 'instance' ? kind.value.arguments : typeArguments;
  return types.some((own) => {
    if (!catalog.ancestors(own.type).includes(definition)) return false;
    if (!wanted) return true;
    const actual = argumentsAs(catalog, own, definition);
    return wanted.every((argument, index) => !differ(catalog, argument, actual[index]?.type));
  });
}

/** Whether a native handle may be passed as a pointer to this type. */
export function pointsTo(catalog: Catalog, state: HandleState, target: number): boolean {
  const own = state.types[0]?.type ?? 0;
  if (own === 0 || target === 0) return true;
  const { element } = catalog.elementsOf(target);
  if (element !== target && pointsTo(catalog, state, element)) return true;
  if (catalog.classOf(own) || catalog.classOf(target)) return isInstance(catalog, state, target);
  return catalog.numeric(own)?.bytes === catalog.numeric(target)?.bytes;
}

/** Whether a native handle may be passed as text with code units of this size. */
export function pointsToUnits(catalog: Catalog, { types }: HandleState, unitSize: number): boolean {
  const own = types[0]?.type ?? 0;
  return own === 0 || catalog.numeric(own)?.bytes === unitSize;
}

/** Whether two generic arguments are certainly not the same, even allowing for variance. */
function differ(catalog: Catalog, a: number, b: number | undefined): boolean {
  if (b === undefined || catalog.definition(a) === catalog.definition(b)) return false;
  const [left, right] = [family(catalog, a), family(catalog, b)];
  return left !== undefined && right !== undefined && left !== right;
}

/**
 * A key that is different for types that no variance can convert between. It is undefined for the
 * types where variance may apply.
 */
function family(catalog: Catalog, type: number): string | number | undefined {
  const kind = catalog.kind(type);
  if (kind.$case === 'primitive') return kind.value === Primitive.ANY ? undefined : kind.value;
  if (kind.$case === 'text') return 'text';
  const declared = catalog.classOf(type);
  return declared?.valueType ? declared.symbol : undefined;
}
