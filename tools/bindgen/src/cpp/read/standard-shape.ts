import type { Type } from '../../clang/cursor.js';
import { TypeKind } from '../../clang/kinds.js';
import { type CppType, spell, type TypeShape } from '../model/model.js';
import { namespacesOf } from './enclosing-scope.js';

/**
 * Recognizes the classes of the standard library, and their Boost equivalents, that are converted
 * to JavaScript values. Returns undefined for any other class, which is held by a handle.
 */
export function standardShape(type: Type, read: (type: Type) => CppType): TypeShape | undefined {
  const { declaration } = type;
  if (declaration?.name === '__va_list_tag' || declaration?.name === '__va_list') {
    return { kind: 'unsupported' };
  }
  if (!declaration) return undefined;
  const name = [...namespacesOf(declaration), declaration.name].join('::');
  const given = /^(std|boost)::/.test(name) ? type.templateArguments.map((each) => each.canonical) : [];
  const argument = (index: number) => read(given[index] ?? type);
  const all = () => given.map((_, index) => argument(index));
  switch (name) {
    case 'std::basic_string':
    case 'std::basic_string_view':
    case 'boost::basic_string_view':
      return { kind: 'text', unit: given[0]?.size ?? 1, view: name.endsWith('view') };
    case 'std::filesystem::path':
      return { kind: 'path' };
    case 'std::chrono::duration':
      return { kind: 'duration', count: argument(0) };
    case 'std::chrono::time_point': {
      const duration = argument(1);
      return duration.kind === 'duration' ? { kind: 'duration', count: duration.count, sinceEpoch: true } : undefined;
    }
    case 'std::complex':
      return { kind: 'tuple', elements: [argument(0), argument(0)] };
    case 'std::reference_wrapper': {
      const target = argument(0);
      const element = {
        kind: 'reference',
        target,
        rvalue: false,
        spelling: `${spell(target)}&`,
        isConst: false,
      } as const;
      return target.kind === 'class' ? { kind: 'wrapper', element } : undefined;
    }
    case 'std::span':
      return { kind: 'sequence', element: argument(0), view: true };
    case 'std::multimap':
    case 'std::unordered_multimap': {
      const elements = [argument(0), argument(1)];
      const spelling = `std::pair<${elements.map(spell).join(', ')}>`;
      return { kind: 'sequence', element: { kind: 'tuple', elements, spelling, isConst: false } };
    }
    case 'std::vector':
    case 'std::list':
    case 'std::deque':
    case 'std::set':
    case 'std::multiset':
    case 'std::unordered_set':
      return { kind: 'sequence', element: argument(0) };
    case 'std::array': {
      const count = Number(/(\d+)\w*>$/.exec(type.spelling)?.[1]);
      return { kind: 'array', element: argument(0), count, builtIn: false };
    }
    case 'std::map':
    case 'std::unordered_map':
      return { kind: 'map', key: argument(0), value: argument(1) };
    case 'std::optional':
    case 'boost::optional':
      return { kind: 'optional', element: argument(0) };
    case 'std::pair':
    case 'std::tuple':
      return given.length > 0 ? { kind: 'tuple', elements: all() } : { kind: 'unsupported' };
    case 'std::variant':
      return { kind: 'variant', elements: all() };
    case 'std::unique_ptr':
      // With a custom deleter, only the `unique_ptr` can destroy its object. So the `unique_ptr`
      // itself is held by a handle.
      if (given[1]?.declaration?.name !== 'default_delete') return undefined;
      return argument(0).kind === 'class' ? { kind: 'unique', target: argument(0) } : boxed(argument(0));
    case 'std::shared_ptr':
    case 'boost::shared_ptr':
      return argument(0).kind === 'class'
        ? { kind: 'shared', target: argument(0), template: name }
        : boxed(argument(0));
    case 'std::function':
    case 'boost::function':
      return given[0]?.kind === TypeKind.FunctionProto
        ? { kind: 'function', result: read(given[0].result), parameters: given[0].parameters.map(read) }
        : { kind: 'unsupported' };
    case 'std::basic_istream':
    case 'std::basic_ostream':
      return given[0]?.size === 1 ? { kind: 'stream', input: name === 'std::basic_istream' } : undefined;
    case 'std::initializer_list':
      return { kind: 'unsupported' };
    default:
      return undefined;
  }
}

/** A smart pointer to a value, such as a string, is bound as an optional copy of that value. */
function boxed(element: CppType): TypeShape | undefined {
  const isValue = !['void', 'unsupported', 'stream', 'array', 'function'].includes(element.kind);
  return isValue ? { kind: 'optional', element, boxed: true } : undefined;
}
