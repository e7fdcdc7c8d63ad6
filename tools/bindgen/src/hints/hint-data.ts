import { type ClassType, type Field, type Member, MemberKind } from '#client';
import type { Hints, ValueHint } from '../config/native-hints-schema.js';
import { pointerViewOf, pointerWith, unitType } from '../contract/type-queries.js';
import { inferFieldLengths } from '../inference/infer-field-lengths.js';
import { inferInCallback } from '../inference/infer-lengths.js';
import { applyAnnotations } from './apply-annotations.js';
import { allowOnly, expandShorthand, HintContext } from './hint-context.js';
import { hintValue, indexesOf, patternsFirst } from './hint-signature.js';
import { HintMismatch, type HintTracker } from './hint-tracker.js';
import type { Lookup } from './lookup.js';
import { HandleOnlyTypes, overlappingFields } from './overlaps.js';

/** Applies the `structs` hints, and then infers the lengths that they leave open. */
export function hintStructs(hints: Hints['structs'] = {}, lookup: Lookup, tracker: HintTracker): void {
  const { types } = lookup.draft;
  const hinted = new Map<ClassType, Map<number, ValueHint>>();
  for (const [key, { fields }] of patternsFirst(hints)) {
    tracker.attempt(`structs.${key}`, () => {
      for (const described of lookup.classes(key).values()) {
        const context = new HintContext(lookup, 'field', described.fields);
        for (const [name, written] of patternsFirst(fields)) {
          const path = `structs.${key}.fields.${name}`;
          const hint = expandShorthand(written);
          for (const index of indexesOf(name, context, tracker, path)) {
            if (!tracker.attempt(path, () => hintField(described, index, hint, context))) continue;
            hinted.set(described, (hinted.get(described) ?? new Map()).set(index, hint));
          }
        }
      }
    });
  }
  const classes = types.types.flatMap(({ kind }) => (kind?.$case === 'classType' ? kind.value : []));
  for (const described of classes) {
    // Pointers that overlap other fields are treated as hinted handles, so that no length is
    // inferred for them.
    const shared = overlappingFields(types, described).map((field): [number, ValueHint] => [
      described.fields.indexOf(field),
      { as: 'pointer' },
    ]);
    const own = hinted.get(described) ?? new Map<number, ValueHint>();
    const context = new HintContext(lookup, 'field', described.fields);
    const { settled } = applyAnnotations({
      context,
      all: described.fields.map((field) => lookup.draft.annotations?.values.get(field)),
      direction: 'stored',
      hinted: new Set(own.keys()),
      apply: (index, hint) => hintField(described, index, hint, context),
    });
    inferFieldLengths(types, described, new Map([...settled, ...shared, ...own]), lookup.draft.attributes?.fields);
  }
  const handleOnly = new HandleOnlyTypes(types);
  for (const field of classes.flatMap((described) => overlappingFields(types, described))) {
    field.type = handleOnly.of(field.type);
  }
}

/** Applies a hint to one field of a struct, and marks the field that holds its length. */
function hintField(described: ClassType, index: number, hint: ValueHint, context: HintContext): void {
  const { types } = context.lookup.draft;
  const field = described.fields[index] as Field;
  const type = hintValue(field.type, hint, 'stored', context);
  if (overlappingFields(types, described).includes(field) && new HandleOnlyTypes(types).of(type) !== type) {
    throw new HintMismatch('it shares its place with other fields, so it may not hold a pointer to follow.');
  }
  field.type = type;
  const kind = types.at(type);
  const source = kind.$case === 'text' || kind.$case === 'sequence' ? kind.value.length?.source : undefined;
  if (source?.$case === 'field') (described.fields[source.value] as Field).isLength = true;
}

/** Applies the `variables` hints. */
export function hintVariables(hints: Hints['variables'] = {}, lookup: Lookup, tracker: HintTracker): void {
  const { members, types } = lookup.draft;
  const context = new HintContext(lookup, 'field', []);
  for (const [key, hint] of patternsFirst(hints)) {
    tracker.attempt(`variables.${key}`, () => {
      if (expandShorthand(hint).free) {
        throw new HintMismatch('a variable can be read again, so what it points to cannot be freed.');
      }
      for (const member of lookup.variables(key)) {
        hintVariable(member, expandShorthand(hint), context);
      }
    });
  }
  for (const { kind, signature } of members) {
    if (kind === MemberKind.VARIABLE && signature) {
      signature.result = inferInCallback(types, signature.result);
    }
  }
}

/**
 * Applies a hint to one variable. If the variable is not a pointer, `'pointer'` binds its address.
 */
function hintVariable(member: Member, hint: ValueHint, context: HintContext): void {
  const { types, members } = context.lookup.draft;
  const { signature } = member;
  if (!signature) return;
  if (hint.as !== 'pointer' || member.kind !== MemberKind.VARIABLE || pointerViewOf(types, signature.result)) {
    signature.result = hintValue(signature.result, hint, 'stored', context);
    // A `std::function` field is also an event, whose handler has the same parameters.
    const isTwin = ({ kind, owner, name }: Member) =>
      kind === MemberKind.EVENT && owner === member.owner && name === member.name;
    const [event, handler] = [members.find(isTwin), types.at(signature.result)];
    if (event && handler.$case === 'function') event.signature = handler.value;
    return;
  }
  allowOnly(hint, ['as'], "a variable's address");
  const kind = types.at(signature.result);
  const array = kind.$case === 'text' || kind.$case === 'sequence' ? kind.value : undefined;
  let target = signature.result;
  if (kind.$case === 'text') target = unitType(types, kind.value.unitSize);
  if (kind.$case === 'sequence') target = kind.value.element;
  const length = array?.length?.source?.$case === 'constant' ? array.length : undefined;
  signature.result = pointerWith(types, undefined, { target, length, nonNull: true });
  Object.assign(member, { byAddress: true, readOnly: true });
}
