using System.Reflection;

namespace Outrigger.Metadata;

/// <summary>
/// Custom modifiers, by which C++/CLI records <c>long</c>, <c>const</c> and boxed values.
/// </summary>
public static class Modifiers
{
    /// <summary>
    /// Returns the modifiers of the parameter itself, then those of what it refers to, and so on.
    /// </summary>
    public static IEnumerable<Type[]> ByLevel(ParameterInfo parameter)
    {
        yield return
        [
            .. parameter.GetRequiredCustomModifiers(),
            .. parameter.GetOptionalCustomModifiers(),
        ];
        if (!parameter.ParameterType.HasElementType)
        {
            yield break;
        }

        for (
            var type = parameter.GetModifiedParameterType().GetElementType();
            type is not null;
            type = type.GetElementType()
        )
        {
            yield return
            [
                .. type.GetRequiredCustomModifiers(),
                .. type.GetOptionalCustomModifiers(),
            ];
        }
    }

    public static Type[] Of(ParameterInfo parameter) =>
        [.. ByLevel(parameter).SelectMany(level => level)];

    public static Type[] Of(FieldInfo field) =>
        [.. field.GetRequiredCustomModifiers(), .. field.GetOptionalCustomModifiers()];

    public static bool Has(this Type[] modifiers, string name) =>
        modifiers.Any(modifier => modifier.Name == name);
}
