using System.Reflection;

namespace Outrigger.Metadata;

/// <summary>
/// Finds the element type of a loop over an object. The describer and the host must agree on it.
/// </summary>
public static class Enumerables
{
    /// <summary>
    /// Returns the constructed form of a generic interface that the type implements. If there are
    /// several, it picks the one that matches the public enumerator, as <c>foreach</c> does.
    /// </summary>
    public static Type? FormOf(Type type, Type definition)
    {
        var forms = type.GetInterfaces()
            .Prepend(type)
            .Where(interfaceType => interfaceType.Key() == definition.FullName)
            .ToList();
        var enumerator = forms.Count < 2 ? null : Nearest(type, "GetEnumerator") as MethodInfo;
        var current = enumerator is null
            ? null
            : Nearest(enumerator.ReturnType, "Current") as PropertyInfo;
        return forms.Find(form => form.GetGenericArguments()[0] == current?.PropertyType)
            ?? forms.FirstOrDefault();
    }

    private static MemberInfo? Nearest(Type type, string name) =>
        type.SelfAndBases()
            .SelectMany(owner =>
                owner.GetMember(
                    name,
                    BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly
                )
            )
            .FirstOrDefault();
}
