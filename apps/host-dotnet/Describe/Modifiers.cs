using System.Reflection;

namespace Outrigger.Describe;

/// <summary>Custom modifiers, by which C++/CLI records <c>long</c>, <c>const</c> and boxed values.</summary>
internal static class Modifiers
{
    /// <summary>Those of the parameter itself, then of what it refers to, and so on inwards.</summary>
    public static IEnumerable<Type[]> ByLevel(ParameterInfo parameter)
    {
        yield return [.. parameter.GetRequiredCustomModifiers(), .. parameter.GetOptionalCustomModifiers()];
        if (!parameter.ParameterType.HasElementType)
        {
            yield break;
        }

        for (var type = parameter.GetModifiedParameterType().GetElementType(); type is not null; type = type.GetElementType())
        {
            yield return [.. type.GetRequiredCustomModifiers(), .. type.GetOptionalCustomModifiers()];
        }
    }

    public static Type[] Of(ParameterInfo parameter) => [.. ByLevel(parameter).SelectMany(level => level)];

    public static Type[] Of(FieldInfo field) =>
        [.. field.GetRequiredCustomModifiers(), .. field.GetOptionalCustomModifiers()];

    public static bool Has(this Type[] modifiers, string name) => modifiers.Any(modifier => modifier.Name == name);
}
