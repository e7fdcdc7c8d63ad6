using System.Reflection;
using Outrigger.Describe.Documentation;
using Outrigger.Describe.Selection;

namespace Outrigger.Describe.Mapping;

/// <summary>Describes a class, struct, interface or delegate, once all members have their indexes.</summary>
internal sealed class ClassMapper(TypeMapper types, Surface surface, Documenter documenter, Type objectType, Dictionary<MemberInfo, uint> members)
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
            UnbindableException.ReasonOf(() => mapped.Invoke = types.Map(Annotated.Plain(type), Flow.Out));
        }
        else if (Records.PlainFields(type, types.Filter) is { } state)
        {
            mapped.Plain = true;
            mapped.Fields.Add(state.Select(member => FieldOf(member, Annotated.Of(member), Flow.Out)));
        }
        else if (!type.IsStatic())
        {
            mapped.Bases.Add(BasesOf(type).Select(ancestor => new V1.Base { Type = types.MapClass(Annotated.Plain(ancestor)) }));
            mapped.Element = mapped.Stream ? types.Sequence(types.Table.Add(V1.Primitive.Uint8)) : ElementOf(type);
            mapped.Fields.Add(LiteralFields(type));
            mapped.Literal = mapped.Fields.Count > 0;
            UnbindableException.ReasonOf(() => mapped.Implementable = Implementables.Of(type, member => members.TryGetValue(member, out var index) ? index : null));
        }

        return mapped;
    }

    /// <summary>The nearest bound base class, then the bound interfaces that no other base implies.</summary>
    private List<Type> BasesOf(Type type)
    {
        bool IsBound(Type ancestor) => surface.Contains(ancestor) && surface.CanSpell(ancestor);
        List<Type> bases = [.. type.Lineage().Skip(1).Where(IsBound).Take(1), .. type.GetInterfaces().Where(IsBound)];
        var implied = bases.SelectMany(ancestor => ancestor.GetInterfaces()).ToHashSet();
        bases.RemoveAll(implied.Contains);
        return bases.Count == 0 && type.IsInterface ? [objectType] : bases;
    }

    private uint ElementOf(Type type)
    {
        var source = Enumerables.FormOf(type, typeof(IAsyncEnumerable<>)) ?? Enumerables.FormOf(type, typeof(IEnumerable<>));
        return source is not null && surface.CanSpell(source) ? types.Map(Annotated.Plain(source).Arguments[0], Flow.Out)
            : type.AsInterface("System.Collections.IEnumerable") is not null ? types.Table.Add(V1.Primitive.Any)
            : 0;
    }

    private IEnumerable<V1.Field> LiteralFields(Type type)
    {
        var lineage = type.Lineage().Where(owner => surface.Contains(owner) && surface.CanSpell(owner)).ToList();
        var bound = lineage.SelectMany(owner => Declarations.Of(owner.Definition())).Where(members.ContainsKey).ToList();
        return Records.LiteralEntries(type, bound).Select(member =>
        {
            var owner = Annotated.Plain(lineage.First(candidate => candidate.Definition() == member.DeclaringType));
            return FieldOf(member, Annotated.Of(member).Substitute(owner.Arguments), Flow.In);
        });
    }

    private V1.Field FieldOf(MemberInfo member, Annotated use, Flow flow) =>
        new() { Name = member.Name, Type = types.Map(use, flow), Doc = documenter.Summarize(member) };
}
