namespace Outrigger.Engine.Values;

/// <summary>
/// Answers questions about a loaded type: what it derives from, and what it is called.
/// </summary>
internal static class RuntimeTypes
{
    /// <summary>
    /// Returns a generic type without its type arguments, and any other type as it is.
    /// </summary>
    public static Type Definition(Type type) =>
        type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type;

    /// <summary>The type, then its base classes, nearest first.</summary>
    public static IEnumerable<Type> SelfAndBases(Type type)
    {
        for (var current = type; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    /// <summary>
    /// The type's ancestors, itself included, that have this definition. An interface may occur
    /// several times.
    /// </summary>
    public static IEnumerable<Type> AncestorsOf(Type type, Type definition) =>
        (definition.IsInterface ? type.GetInterfaces().Prepend(type) : SelfAndBases(type)).Where(
            each => Definition(each) == definition
        );

    /// <summary>The name for messages, such as <c>List&lt;Int32&gt;</c>.</summary>
    public static string DisplayName(Type type) =>
        type.IsGenericType
            ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(DisplayName))}>"
            : type.Name;
}
