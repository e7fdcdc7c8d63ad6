using System.Reflection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Documentation;

/// <summary>
/// The names by which an XML documentation file lists declarations, as ECMA-334 defines them.
/// </summary>
internal static class DocumentationIds
{
    public static string Of(MemberInfo member) =>
        member switch
        {
            Type type => $"T:{PathOf(type)}",
            MethodBase method => OfMethod(method),
            PropertyInfo property => $"P:{PathOf(member)}{List(property.GetIndexParameters())}",
            EventInfo => $"E:{PathOf(member)}",
            _ => $"F:{PathOf(member)}",
        };

    private static string OfMethod(MethodBase method)
    {
        var arity = method.IsGenericMethod ? $"``{method.GetGenericArguments().Length}" : "";
        var result = method is MethodInfo { Name: "op_Implicit" or "op_Explicit" } conversion
            ? $"~{Format(conversion.ReturnType)}"
            : "";
        return $"M:{PathOf(method)}{arity}{List(method.GetParameters())}{result}";
    }

    private static string PathOf(MemberInfo member) =>
        member is Type type
            ? type.Key().Replace('+', '.')
            : $"{PathOf(member.DeclaringType!)}.{member.Name.Replace('.', '#')}";

    private static string List(ParameterInfo[] parameters) =>
        parameters.Length == 0
            ? ""
            : $"({string.Join(',', parameters.Select(parameter => Format(parameter.ParameterType)))})";

    private static string Format(Type type) =>
        type switch
        {
            { IsGenericParameter: true } =>
                $"{(type.IsGenericMethodParameter ? "``" : "`")}{type.GenericParameterPosition}",
            { IsByRef: true } => $"{Format(type.GetElementType()!)}@",
            { IsPointer: true } => $"{Format(type.GetElementType()!)}*",
            { IsSZArray: true } => $"{Format(type.GetElementType()!)}[]",
            { IsArray: true } =>
                $"{Format(type.GetElementType()!)}[{string.Join(',', Enumerable.Repeat("0:", type.GetArrayRank()))}]",
            { IsGenericType: true } => FormatGeneric(type.Definition(), type.GetGenericArguments()),
            _ => PathOf(type),
        };

    // A nested type lists its enclosing types' arguments before its own.
    private static string FormatGeneric(Type definition, Type[] arguments)
    {
        var inherited = definition.DeclaringType?.GetGenericArguments().Length ?? 0;
        var name = definition.DeclaringType is { } outer
            ? $"{FormatGeneric(outer, arguments[..inherited])}.{definition.BareName()}"
            : definition.DottedName();
        return arguments.Length > inherited
            ? $"{name}{{{string.Join(',', arguments[inherited..].Select(Format))}}}"
            : name;
    }
}
