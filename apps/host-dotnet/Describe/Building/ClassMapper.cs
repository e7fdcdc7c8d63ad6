using System.Reflection;
using Outrigger.Describe.Documentation;
using Outrigger.Describe.Inspection;
using Outrigger.Describe.Mapping;
using Outrigger.Describe.Selection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Building;

/// <summary>
/// Describes a class, struct, interface or delegate, once all members have their indexes.
/// </summary>
internal sealed class ClassMapper(
    TypeMapper types,
    ApiSurface surface,
    Documenter documenter,
    Type objectType,
    Dictionary<MemberInfo, uint> members
)
{
    public V1.ClassType Map(Type type)
    {
        var mapped = new V1.ClassType
        {
            Symbol = Symbols.Of(type),
            TypeParameters = { type.GetGenericArguments().Select(parameter => parameter.Name) },
            ValueType = type.IsValueType,
            Stream = type.Extends("System.IO.Stream"),
            Snapshot = type.Extends("System.EventArgs"),
            Doc = documenter.Describe(type),
        };
        if (type.IsDelegate())
        {
            UnbindableException.ReasonOf(() =>
                mapped.Invoke = types.Map(AnnotatedType.Plain(type), Direction.Out)
            );
        }
        else if (Records.PlainFields(type, types.Filter) is { } state)
        {
            mapped.Plain = true;
            mapped.Fields.Add(
                state.Select(member => FieldOf(member, AnnotatedType.Of(member), Direction.Out))
            );
        }
        else if (!type.IsStatic())
        {
            mapped.Bases.Add(
                BasesOf(type)
                    .Select(ancestor => new V1.Base
                    {
                        Type = types.MapClass(AnnotatedType.Plain(ancestor)),
                    })
            );
            mapped.Element = mapped.Stream
                ? types.Sequence(types.Table.Add(V1.Primitive.Uint8))
                : ElementOf(type);
            mapped.Fields.Add(LiteralFields(type));
            mapped.Literal = mapped.Fields.Count > 0;
            UnbindableException.ReasonOf(() =>
                mapped.Implementable = Implementables.Of(type, member =>
                    members.TryGetValue(member, out var index) ? index : null
                )
            );
        }

        return mapped;
    }

    /// <summary>
    /// The nearest bound base class, then the bound interfaces that no other base implies.
    /// </summary>
    private List<Type> BasesOf(Type type)
    {
        bool IsBound(Type ancestor) => surface.Contains(ancestor) && surface.CanReference(ancestor);
        List<Type> bases =
        [
            .. type.SelfAndBases().Skip(1).Where(IsBound).Take(1),
            .. type.GetInterfaces().Where(IsBound),
        ];
        var implied = bases.SelectMany(ancestor => ancestor.GetInterfaces()).ToHashSet();
        bases.RemoveAll(implied.Contains);
        return bases.Count == 0 && type.IsInterface ? [objectType] : bases;
    }

    /// <summary>
    /// Returns the type that a loop over the class yields, or 0 if it cannot be iterated.
    /// </summary>
    private uint ElementOf(Type type)
    {
        var source = Enumerables.FormOf(type, typeof(IAsyncEnumerable<>))
            ?? Enumerables.FormOf(type, typeof(IEnumerable<>));
        if (source is not null && surface.CanReference(source))
        {
            return types.Map(AnnotatedType.Plain(source).Arguments[0], Direction.Out);
        }

        var isUntyped = type.AsInterface("System.Collections.IEnumerable") is not null;
        return isUntyped ? types.Table.Add(V1.Primitive.Any) : 0;
    }

    /// <summary>Returns the fields of an object literal that may be passed for the class.</summary>
    private IEnumerable<V1.Field> LiteralFields(Type type)
    {
        var hierarchy = type.SelfAndBases()
            .Where(owner => surface.Contains(owner) && surface.CanReference(owner))
            .ToList();
        var bound = hierarchy
            .SelectMany(owner => Declarations.Of(owner.Definition()))
            .Where(members.ContainsKey)
            .ToList();
        return Records
            .LiteralEntries(type, bound)
            .Select(member =>
            {
                var owner = AnnotatedType.Plain(
                    hierarchy.First(candidate => candidate.Definition() == member.DeclaringType)
                );
                return FieldOf(
                    member,
                    AnnotatedType.Of(member).Substitute(owner.Arguments),
                    Direction.In
                );
            });
    }

    private V1.Field FieldOf(MemberInfo member, AnnotatedType use, Direction direction) =>
        new()
        {
            Name = member.Name,
            Type = types.Map(use, direction),
            Doc = documenter.Summarize(member),
        };
}
