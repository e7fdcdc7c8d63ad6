using System.Reflection;

namespace Outrigger.Metadata;

/// <summary>
/// Answers questions about types and members by name. A type that was loaded only as metadata
/// cannot be compared with <c>typeof</c>.
/// </summary>
public static class TypeFacts
{
    public static Type Definition(this Type type) =>
        type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type;

    /// <summary>The full name without generic arguments: <c>System.Nullable`1</c>.</summary>
    public static string Key(this Type type) => type.Definition().FullName ?? "";

    /// <summary>Its own name, without the count of generic parameters.</summary>
    public static string BareName(this Type type) => type.Name.Split('`')[0];

    /// <summary>The name as C# spells it, without generic arguments.</summary>
    public static string DottedName(this Type type)
    {
        var scope = type.DeclaringType?.DottedName() ?? type.Namespace;
        return string.IsNullOrEmpty(scope) ? type.BareName() : $"{scope}.{type.BareName()}";
    }

    public static string BoundName(this MemberInfo member) =>
        member is ConstructorInfo ? "new" : member.Name;

    public static string DottedName(this MemberInfo member) =>
        $"{member.DeclaringType!.DottedName()}.{member.BoundName()}";

    /// <summary>The type, then its base classes, nearest first.</summary>
    public static IEnumerable<Type> SelfAndBases(this Type type)
    {
        for (var current = type; current is not null; current = current.BaseType)
        {
            yield return current;
        }
    }

    public static bool Extends(this Type type, string key) =>
        type.SelfAndBases().Any(ancestor => ancestor.Key() == key);

    public static bool IsDelegate(this Type type) =>
        type.BaseType?.FullName == "System.MulticastDelegate";

    public static bool IsStatic(this Type type) => type is { IsAbstract: true, IsSealed: true };

    /// <summary>
    /// The generic or plain interface of that key which the type is or implements.
    /// </summary>
    public static Type? AsInterface(this Type type, string key) =>
        type.GetInterfaces().Prepend(type).FirstOrDefault(candidate => candidate.Key() == key);

    /// <summary>
    /// Returns the method that decides a member's accessibility, and whether it is static or
    /// virtual.
    /// </summary>
    public static MethodBase? Accessor(this MemberInfo member) =>
        member switch
        {
            PropertyInfo property => property.GetGetMethod()
                ?? property.GetSetMethod()
                ?? property.GetMethod
                ?? property.SetMethod,
            EventInfo handler => handler.AddMethod,
            _ => member as MethodBase,
        };

    public static bool IsStatic(this MemberInfo member) =>
        member is FieldInfo field ? field.IsStatic : member.Accessor()!.IsStatic;

    public static bool IsPublic(this MemberInfo member) =>
        member is FieldInfo field ? field.IsPublic : member.Accessor() is { IsPublic: true };
}
