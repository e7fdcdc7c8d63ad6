using System.Reflection;

namespace Outrigger.Describe.Documentation;

/// <summary>The names by which an XML documentation file lists declarations, as ECMA-334 defines them.</summary>
internal static class DocumentationIds
{
    public static string Of(MemberInfo member) => member switch
    {
        Type type => $"T:{PathOf(type)}",
        MethodBase method => $"M:{PathOf(member)}{(method.IsGenericMethod ? $"``{method.GetGenericArguments().Length}" : "")}{List(method.GetParameters())}"
            + (method is MethodInfo { Name: "op_Implicit" or "op_Explicit" } conversion ? $"~{Spell(conversion.ReturnType)}" : ""),
        PropertyInfo property => $"P:{PathOf(member)}{List(property.GetIndexParameters())}",
        EventInfo => $"E:{PathOf(member)}",
        _ => $"F:{PathOf(member)}",
    };

    private static string PathOf(MemberInfo member) =>
        member is Type type ? type.Key().Replace('+', '.') : $"{PathOf(member.DeclaringType!)}.{member.Name.Replace('.', '#')}";

    private static string List(ParameterInfo[] parameters) =>
        parameters.Length == 0 ? "" : $"({string.Join(',', parameters.Select(parameter => Spell(parameter.ParameterType)))})";

    private static string Spell(Type type) => type switch
    {
        { IsGenericParameter: true } => $"{(type.IsGenericMethodParameter ? "``" : "`")}{type.GenericParameterPosition}",
        { IsByRef: true } => $"{Spell(type.GetElementType()!)}@",
        { IsPointer: true } => $"{Spell(type.GetElementType()!)}*",
        { IsSZArray: true } => $"{Spell(type.GetElementType()!)}[]",
        { IsArray: true } => $"{Spell(type.GetElementType()!)}[{string.Join(',', Enumerable.Repeat("0:", type.GetArrayRank()))}]",
        { IsGenericType: true } => SpellGeneric(type.Definition(), type.GetGenericArguments()),
        _ => PathOf(type),
    };

    // A nested type lists its enclosing types' arguments before its own.
    private static string SpellGeneric(Type definition, Type[] arguments)
    {
        var inherited = definition.DeclaringType?.GetGenericArguments().Length ?? 0;
        var name = definition.DeclaringType is { } outer ? $"{SpellGeneric(outer, arguments[..inherited])}.{definition.BareName()}" : definition.DottedName();
        return arguments.Length > inherited ? $"{name}{{{string.Join(',', arguments[inherited..].Select(Spell))}}}" : name;
    }
}
