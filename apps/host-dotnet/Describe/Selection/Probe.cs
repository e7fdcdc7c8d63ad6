using System.Reflection;
using Outrigger.Describe.Mapping;

namespace Outrigger.Describe.Selection;

/// <summary>The classes and enumerations that a declaration needs, or else why it cannot be bound.</summary>
internal sealed record Finding(Type[] Types, string? Reason);

/// <summary>Maps a declaration into a table that is thrown away, so that selection and mapping cannot disagree.</summary>
internal sealed class Probe(Filter filter)
{
    private readonly Dictionary<MemberInfo, Finding> findings = [];
    private readonly Dictionary<Type, string?> refusals = [];

    /// <summary>Why the class itself cannot be bound, if that is so.</summary>
    public string? RefusalOf(Type definition) => refusals.TryGetValue(definition, out var known)
        ? known
        : refusals[definition] = UnbindableException.ReasonOf(() => new TypeMapper(new TypeTable(), filter).Named(definition));

    public Finding Of(MemberInfo declaration) => findings.TryGetValue(declaration, out var known)
        ? known
        : findings[declaration] = Try(types =>
        {
            if (declaration is Type type)
            {
                types.MapClass(Annotated.Plain(type));
            }
            else if (Constants.Of(declaration) is null)
            {
                new MemberMapper(types).Map(declaration);
            }
        });

    /// <summary>What the class needs whichever of its members are bound: a delegate's signature, plain data's fields.</summary>
    public Finding StructureOf(Type definition) => Try(types =>
    {
        if (definition.IsDelegate())
        {
            types.Map(Annotated.Plain(definition), Flow.Out);
        }

        foreach (var field in Records.PlainFields(definition, filter) ?? [])
        {
            types.Map(Annotated.Of(field), Flow.Out);
        }
    });

    private Finding Try(Action<TypeMapper> map)
    {
        var table = new TypeTable();
        var reason = UnbindableException.ReasonOf(() => map(new TypeMapper(table, filter)));
        return new Finding(reason is null ? [.. table.Named.Select(entry => entry.Definition)] : [], reason);
    }
}
