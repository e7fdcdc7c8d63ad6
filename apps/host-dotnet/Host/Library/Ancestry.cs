namespace Outrigger;

/// <summary>What a runtime type derives from.</summary>
internal static class Ancestry
{
    public static Type Definition(Type type) => type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type;

    /// <summary>The type, then its base classes, nearest first.</summary>
    public static IEnumerable<Type> Classes(Type type)
    {
        for (var current = type; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    /// <summary>The type's ancestors, itself included, that have this definition. An interface may occur several times.</summary>
    public static IEnumerable<Type> As(Type type, Type definition) =>
        (definition.IsInterface ? type.GetInterfaces().Prepend(type) : Classes(type)).Where(each => Definition(each) == definition);

    /// <summary>The name for messages, such as <c>List&lt;Int32&gt;</c>.</summary>
    public static string Spell(Type type) => type.IsGenericType
        ? $"{type.Name.Split('`')[0]}<{string.Join(", ", type.GetGenericArguments().Select(Spell))}>"
        : type.Name;
}
