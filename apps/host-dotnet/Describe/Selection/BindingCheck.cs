using System.Reflection;
using Outrigger.Describe.Filtering;
using Outrigger.Describe.Inspection;
using Outrigger.Describe.Mapping;
using Outrigger.Metadata;

namespace Outrigger.Describe.Selection;

/// <summary>
/// The classes and enumerations that a declaration needs, or else why it cannot be bound.
/// </summary>
internal sealed record BindingCheckResult(Type[] Types, string? Reason);

/// <summary>
/// Finds out whether a declaration can be bound, by mapping it into a table that is then discarded.
/// So selection and mapping cannot disagree.
/// </summary>
internal sealed class BindingCheck(Filter filter)
{
    private readonly Dictionary<MemberInfo, BindingCheckResult> results = [];
    private readonly Dictionary<Type, string?> rejections = [];

    /// <summary>Why the class itself cannot be bound, if that is so.</summary>
    public string? ReasonToReject(Type definition) =>
        rejections.TryGetValue(definition, out var known)
            ? known
            : rejections[definition] = UnbindableException.ReasonOf(() =>
                new TypeMapper(new TypeTable(), filter).Named(definition)
            );

    public BindingCheckResult Of(MemberInfo declaration) =>
        results.TryGetValue(declaration, out var known)
            ? known
            : results[declaration] = Try(types =>
            {
                if (declaration is Type type)
                {
                    types.MapClass(AnnotatedType.Plain(type));
                }
                else if (Constants.Of(declaration) is null)
                {
                    new MemberMapper(types).Map(declaration);
                }
            });

    /// <summary>
    /// Returns the types that a class needs whichever of its members are bound: those in a
    /// delegate's signature, or in a plain struct's fields.
    /// </summary>
    public BindingCheckResult StructureOf(Type definition) =>
        Try(types =>
        {
            if (definition.IsDelegate())
            {
                types.Map(AnnotatedType.Plain(definition), Direction.Out);
            }

            foreach (var field in Records.PlainFields(definition, filter) ?? [])
            {
                types.Map(AnnotatedType.Of(field), Direction.Out);
            }
        });

    private BindingCheckResult Try(Action<TypeMapper> map)
    {
        var table = new TypeTable();
        var reason = UnbindableException.ReasonOf(() => map(new TypeMapper(table, filter)));
        return new BindingCheckResult(
            reason is null ? [.. table.Named.Select(entry => entry.Definition)] : [],
            reason
        );
    }
}
