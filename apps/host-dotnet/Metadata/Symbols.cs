using System.Reflection;

namespace Outrigger.Metadata;

/// <summary>
/// The keys in <c>ClassType.symbol</c> and <c>Member.symbol</c>. The describer computes them from
/// metadata and the host from loaded types, so they use only what both kinds of reflection report
/// alike.
/// </summary>
public static class Symbols
{
    public const BindingFlags Declared =
        BindingFlags.DeclaredOnly
        | BindingFlags.Public
        | BindingFlags.NonPublic
        | BindingFlags.Instance
        | BindingFlags.Static;

    /// <summary>
    /// <c>Full.Name`1+Nested, AssemblyName</c>. A generic type has its definition's key.
    /// </summary>
    public static string Of(Type type)
    {
        var definition = type.IsConstructedGenericType ? type.GetGenericTypeDefinition() : type;
        return $"{definition.FullName}, {definition.Assembly.GetName().Name}";
    }

    /// <summary>
    /// A key that is unique in the member's class: <c>Name``1(parameters):result</c> for a method,
    /// and the bare name for a property, a field or an event. A member of a generic instance has
    /// its definition's key.
    /// </summary>
    public static string Of(MemberInfo member) =>
        member switch
        {
            Type type => Of(type),
            MethodBase method => OfMethod(DefinitionOf(method)),
            _ => member.Name,
        };

    /// <summary>
    /// The member that <paramref name="owner"/> itself declares under this key, if there is one.
    /// </summary>
    public static MemberInfo? Find(Type owner, string symbol)
    {
        // Only the members with that name are formatted, since another's signature may need a
        // missing assembly.
        var end = symbol.AsSpan().IndexOfAny('`', '(');
        var kinds =
            end < 0
                ? MemberTypes.Property | MemberTypes.Field | MemberTypes.Event
                : MemberTypes.Method | MemberTypes.Constructor;
        return owner
            .GetMember(end < 0 ? symbol : symbol[..end], kinds, Declared)
            .OrderBy(member => member is FieldInfo { IsPublic: false })
            .FirstOrDefault(member => Matches(member, symbol));
    }

    private static bool Matches(MemberInfo member, string symbol)
    {
        try
        {
            return Of(member) == symbol;
        }
        catch (Exception error) when (error is IOException or TypeLoadException)
        {
            // An overload whose types cannot be loaded must not hide the others.
            return false;
        }
    }

    private static MethodBase DefinitionOf(MethodBase method)
    {
        var open = method is MethodInfo { IsConstructedGenericMethod: true } generic
            ? generic.GetGenericMethodDefinition()
            : method;
        return open.DeclaringType is { IsConstructedGenericType: true } owner
            ? (MethodBase)
                owner.GetGenericTypeDefinition().GetMemberWithSameMetadataDefinitionAs(open)
            : open;
    }

    private static string OfMethod(MethodBase method)
    {
        var arity = method.IsGenericMethod ? $"``{method.GetGenericArguments().Length}" : "";
        var result = method is MethodInfo info ? $":{Format(info.ReturnParameter)}" : "";
        return $"{method.Name}{arity}({string.Join(',', method.GetParameters().Select(Format))}){result}";
    }

    private static string Format(ParameterInfo parameter)
    {
        var modifiers = Modifiers
            .ByLevel(parameter)
            .Select(level => string.Join(' ', level.Select(Format).Order(StringComparer.Ordinal)));
        var suffix = string.Join('/', modifiers).TrimEnd('/');
        return Format(parameter.ParameterType) + (suffix.Length == 0 ? "" : $"{{{suffix}}}");
    }

    // Assemblies are left out, so that a key survives a type's move from one to another.
    private static string Format(Type type) =>
        type switch
        {
            { IsGenericParameter: true } =>
                $"{(type.IsGenericMethodParameter ? "!!" : "!")}{type.GenericParameterPosition}",
            { IsByRef: true } => $"{Format(type.GetElementType()!)}&",
            { IsPointer: true } => $"{Format(type.GetElementType()!)}*",
            { IsArray: true } =>
                $"{Format(type.GetElementType()!)}[{new string(',', type.GetArrayRank() - 1)}]",
            { IsFunctionPointer: true } => "function*",
            { IsGenericType: true } => FormatGeneric(type),
            _ => type.FullName!,
        };

    private static string FormatGeneric(Type type)
    {
        var arguments = string.Join(',', type.GetGenericArguments().Select(Format));
        return $"{type.GetGenericTypeDefinition().FullName}<{arguments}>";
    }
}
