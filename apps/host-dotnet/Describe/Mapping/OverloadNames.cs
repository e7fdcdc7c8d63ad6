using System.Reflection;
using Outrigger.Describe.Inspection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>
/// Names such as <c>Parse(string, int)</c>, as short as they can be while each picks one overload.
/// </summary>
internal static class OverloadNames
{
    /// <summary>How much a name includes. Each level adds to the one before it.</summary>
    private enum Detail
    {
        Parameters,
        Result,
        Namespaces,
        Modifiers,
    }

    /// <summary>
    /// The names of methods or constructors that share an owner and a name, in the same order.
    /// </summary>
    public static string[] Of(IReadOnlyList<MethodBase> overloads)
    {
        var names = overloads.Select(Of).ToArray();
        foreach (var detail in new[] { Detail.Result, Detail.Namespaces, Detail.Modifiers })
        {
            var clashes = names
                .CountBy(name => name)
                .Where(pair => pair.Value > 1)
                .Select(pair => pair.Key)
                .ToHashSet();
            names =
            [
                .. names.Select(
                    (name, index) =>
                        clashes.Contains(name) ? Format(overloads[index], detail) : name
                ),
            ];
        }

        return names;
    }

    // A conversion's result is what tells it from its siblings, so it is always named.
    public static string Of(MethodBase method) =>
        Format(
            method,
            method.Name is "op_Implicit" or "op_Explicit" ? Detail.Result : Detail.Parameters
        );

    private static string Format(MethodBase method, Detail detail)
    {
        var generic = method.IsGenericMethod
            ? $"<{string.Join(", ", method.GetGenericArguments().Select(argument => argument.Name))}>"
            : "";
        var parameters = string.Join(
            ", ",
            method.GetParameters().Select(parameter => Format(parameter, detail))
        );
        var result =
            detail >= Detail.Result && method is MethodInfo info
                ? $": {Format(info.ReturnParameter, detail)}"
                : "";
        return $"{method.BoundName()}{generic}({parameters}){result}";
    }

    private static string Format(ParameterInfo parameter, Detail detail)
    {
        var modifiers = Modifiers.Of(parameter);
        var use = AnnotatedType.Of(parameter);
        var name = (use.Referent.Type.Key(), Format(use.Referent.Type, detail)) switch
        {
            // These use C++/CLI's names, because C# has no separate name for them.
            ("System.Int32", _) when modifiers.Has("IsLong") => "long",
            ("System.UInt32", _) when modifiers.Has("IsLong") => "unsigned long",
            ("System.Double", _) when modifiers.Has("IsLong") => "long double",
            ("System.SByte" or "System.Byte", _) when modifiers.Has("IsSignUnspecifiedByte") =>
                "char",
            var (_, spelled) => spelled,
        };
        var passing = parameter switch
        {
            _ when !use.Type.IsByRef => "",
            { IsOut: true } => "out ",
            { IsIn: true } => "in ",
            _ => "ref ",
        };
        var suffix =
            detail == Detail.Modifiers
                ? string.Concat(modifiers.Select(modifier => $" [{modifier.Name}]"))
                : "";
        return $"{(modifiers.Has("IsConst") ? "const " : "")}{passing}{name}{suffix}";
    }

    private static string Format(Type type, Detail detail) =>
        type switch
        {
            { IsGenericParameter: true } => type.Name,
            { IsArray: true } =>
                $"{Format(type.GetElementType()!, detail)}[{new string(',', type.GetArrayRank() - 1)}]",
            { HasElementType: true } => $"{Format(type.GetElementType()!, detail)}*",
            { IsFunctionPointer: true } => "delegate*",
            _ when type.Key() == "System.String" => "string",
            _ when type.Key() == "System.Void" => "void",
            _ when type.Key() == "System.Nullable`1" =>
                $"{Format(type.GetGenericArguments()[0], detail)}?",
            _ when Primitives.ByName.GetValueOrDefault(type.Key()).Alias is { } alias => alias,
            _ => FormatNamed(type, detail),
        };

    private static string FormatNamed(Type type, Detail detail)
    {
        var name = detail >= Detail.Namespaces ? type.DottedName() : type.BareName();
        var arguments = type.GetGenericArguments().Select(argument => Format(argument, detail));
        return type.IsGenericType ? $"{name}<{string.Join(", ", arguments)}>" : name;
    }
}
