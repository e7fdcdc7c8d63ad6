import { type ClassType, type Field, type Member, MemberKind } from '#client';
import type { Hints, ValueHint } from '../config/native-hints-schema.js';
import { hintValue, indexesOf, patternsFirst } from './hint-signature.js';
import { inferFieldLengths } from './infer-field-lengths.js';
import { inferInCallback } from './infer-lengths.js';
import { amended, pointing, unitType } from './kinds.js';
import type { Lookup } from './lookup.js';
import { type Ledger, Misfit } from './misfit.js';
import { overlappingFields, Unfollower } from './overlaps.js';
import { allowOnly, Site, spelledOut } from './site.js';

/** Applies the `structs` hints, and then infers the lengths that they leave open. */
export function hintStructs(hints: Hints['structs'] = {}, lookup: Lookup, ledger: Ledger): void {
  const { types } = lookup.draft;
  const hinted = new Map<ClassType, Map<number, ValueHint>>();
  for (const [key, { fields }] of patternsFirst(hints)) {
    ledger.attempt(`structs.${key}`, () => {
      for (const described of lookup.classes(key).values()) {
        const site = new Site(lookup, 'field', described.fields);
        for (const [name, written] of patternsFirst(fields)) {
          const [path, hint] = [`structs.${key}.fields.${name}`, spelledOut(written)];
          for (const index of indexesOf(name, site, ledger, path)) {
            if (!ledger.attempt(path, () => hintField(described, index, hint, site))) continue;
            hinted.set(described, (hinted.get(described) ?? new Map()).set(index, hint));
          }
        }
      }
    });
  }
  const classes = types.types.flatMap(({ kind }) => (kind?.$case === 'classType' ? kind.value : []));
  for (const described of classes) {
    const shared = overlappingFields(types, described).map((field): [number, ValueHint] => [
      described.fields.indexOf(field),
      { as: 'pointer' },
    ]);
    inferFieldLengths(types, described, new Map([...shared, ...(hinted.get(described) ?? [])]));
  }
  const unfollower = new Unfollower(types);
  for (const field of classes.flatMap((described) => overlappingFields(types, described)))
    field.type = unfollower.of(field.type);
}

function hintField(described: ClassType, index: number, hint: ValueHint, site: Site): void {
  const { types } = site.lookup.draft;
  const field = described.fields[index] as Field;
  const type = hintValue(field.type, hint, 'stored', site);
  if (overlappingFields(types, described).includes(field) && new Unfollower(types).of(type) !== type) {
    throw new Misfit('it shares its place with other fields, so it may not hold a pointer to follow.');
  }
  field.type = type;
  const kind = types.at(type);
  const source = kind.$case === 'text' || kind.$case === 'sequence' ? kind.value.length?.source : undefined;
  if (source?.$case === 'field') (described.fields[source.value] as Field).isLength = true;
}

/** Applies the `variables` hints. */
export function hintVariables(hints: Hints['variables'] = {}, lookup: Lookup, ledger: Ledger): void {
  const { members, types } = lookup.draft;
  const site = new Site(lookup, 'field', []);
  for (const [key, hint] of patternsFirst(hints)) {
    ledger.attempt(`variables.${key}`, () => {
      if (spelledOut(hint).free)
        throw new Misfit('a variable can be read again, so what it points to cannot be freed.');
      for (const member of lookup.variables(key)) hintVariable(member, spelledOut(hint), site);
    });
  }
  for (const { kind, signature } of members) {
    if (kind === MemberKind.VARIABLE && signature) signature.result = inferInCallback(types, signature.result);
  }
}

/** On a variable that is no pointer, `'pointer'` asks for its address. */
function hintVariable(member: Member, hint: ValueHint, site: Site): void {
  const { types } = site.lookup.draft;
  const { signature } = member;
  if (!signature) return;
  if (hint.as !== 'pointer' || member.kind !== MemberKind.VARIABLE || pointing(types, signature.result)) {
    signature.result = hintValue(signature.result, hint, 'stored', site);
    return;
  }
  allowOnly(hint, ['as'], "a variable's address");
  const kind = types.at(signature.result);
  const array = kind.$case === 'text' || kind.$case === 'sequence' ? kind.value : undefined;
  const target =
    kind.$case === 'text'
      ? unitType(types, kind.value.unitSize)
      : kind.$case === 'sequence'
        ? kind.value.element
        : signature.result;
  const length = array?.length?.source?.$case === 'constant' ? array.length : undefined;
  signature.result = amended(types, undefined, { target, length, nonNull: true });
  Object.assign(member, { byAddress: true, readOnly: true });
}
