using System.Reflection;

namespace Outrigger.Describe;

/// <summary>What a loop over a type yields. The describer and the host must agree on it, as on <see cref="Symbols"/>.</summary>
public static class Enumerables
{
    /// <summary>The form of a generic interface that the type has. Of several, that of its public enumerator, as in foreach.</summary>
    public static Type? FormOf(Type type, Type definition)
    {
        var forms = type.GetInterfaces().Prepend(type).Where(face => face.Key() == definition.FullName).ToList();
        var enumerator = forms.Count < 2 ? null : Nearest(type, "GetEnumerator") as MethodInfo;
        var current = enumerator is null ? null : Nearest(enumerator.ReturnType, "Current") as PropertyInfo;
        return forms.Find(form => form.GetGenericArguments()[0] == current?.PropertyType) ?? forms.FirstOrDefault();
    }

    private static MemberInfo? Nearest(Type type, string name) => type.Lineage()
        .SelectMany(owner => owner.GetMember(name, BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly))
        .FirstOrDefault();
}
