using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>Gives each bound type its scope and a name that is unique there.</summary>
internal sealed class TypeNames(IEnumerable<Type> bound)
{
    // Enclosing types take part even if they are not bound, since they name a scope.
    private readonly ILookup<string, Type> byBareName = bound
        .SelectMany(WithEnclosing)
        .Distinct()
        .ToLookup(type => $"{type.DeclaringType?.FullName ?? type.Namespace}.{type.BareName()}");

    public string[] ScopeOf(Type type) =>
        type.DeclaringType is { } outer
            ? [.. ScopeOf(outer), NameOf(outer)]
            : type.Namespace?.Split('.', StringSplitOptions.RemoveEmptyEntries) ?? [];

    /// <summary>
    /// Returns the bare name, with the arity or the assembly added where that is ambiguous.
    /// </summary>
    public string NameOf(Type type)
    {
        var sameName = byBareName[
            $"{type.DeclaringType?.FullName ?? type.Namespace}.{type.BareName()}"
        ]
            .ToList();
        var name = sameName.Exists(other => other.Name != type.Name)
            ? type.Name.Replace('`', '$')
            : type.BareName();
        // Two assemblies may each have a type of the very same name. The first, the library's own,
        // keeps it.
        return sameName.First(other => other.Name == type.Name) == type
            ? name
            : $"{name}${type.Assembly.GetName().Name!.Replace('.', '_')}";
    }

    private static IEnumerable<Type> WithEnclosing(Type type) =>
        type.DeclaringType is { } outer ? WithEnclosing(outer).Append(type) : [type];
}
