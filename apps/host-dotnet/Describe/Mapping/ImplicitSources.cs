using System.Reflection;
using System.Runtime.CompilerServices;
using Outrigger.Describe.Selection;

namespace Outrigger.Describe.Mapping;

/// <summary>The types from which a class or a struct converts implicitly, as far as a client can pass them.</summary>
internal static class ImplicitSources
{
    /// <summary>A client takes the first that fits, so the most natural come first.</summary>
    private static readonly string[] Values =
    [
        "System.Boolean", "System.String", "System.Int32", "System.UInt32", "System.Int64", "System.UInt64", "System.Double", "System.Decimal",
        "System.Single", "System.Int16", "System.UInt16", "System.Byte", "System.SByte", "System.Char", "System.DateTime", "System.DateTimeOffset",
        "System.Guid", "System.TimeSpan", "System.Byte[]", "System.String[]", "System.Int32[]", "System.Double[]", "System.Single[]",
    ];

    private static readonly ConditionalWeakTable<Assembly, ILookup<Type, MethodInfo>> ByTarget = [];

    /// <summary>Their indexes in the contract: values, and then enumerations and classes.</summary>
    public static IEnumerable<uint> Of(Annotated target, TypeMapper types)
    {
        var definition = target.Type.Definition();
        // The framework's classes are bound only as far as the library uses them.
        var isFramework = definition.Namespace?.Split('.')[0] == "System";
        var operators = isFramework ? OperatorsOf(definition) : OperatorsOf(definition).Concat(DeclaredBySources(definition));
        return operators.Where(method => method.ReturnType.Definition() == definition)
            .Select(method => Annotated.Plain(method.GetParameters()[0].ParameterType).Referent.Substitute(target.Arguments).Type)
            .Where(source => Values.Contains(source.FullName) || (!isFramework && IsNamed(source, types.Filter)))
            .OrderBy(source => (uint)Array.IndexOf(Values, source.FullName))
            .Select(source => types.Map(Annotated.Plain(source), Flow.Out));
    }

    private static bool IsNamed(Type source, Filter filter) =>
        source is { HasElementType: false, IsGenericType: false, IsGenericParameter: false, IsFunctionPointer: false }
        && UnbindableException.ReasonOf(() => new TypeMapper(new TypeTable(), filter).Named(source)) is null
        && source is { IsByRefLike: false, BaseType: not null } && !source.IsDelegate() && !TypeMapper.IsCopied(source);

    private static IEnumerable<MethodInfo> DeclaredBySources(Type target) => ByTarget.GetValue(
        target.Assembly,
        assembly => assembly.GetTypes().Where(type => type.IsVisible).SelectMany(OperatorsOf)
            .Where(method => method.ReturnType.Definition() != method.DeclaringType && !method.ReturnType.IsGenericType)
            .ToLookup(method => method.ReturnType))[target];

    // An operator that needs a missing assembly is one conversion fewer, and no more.
    private static IEnumerable<MethodInfo> OperatorsOf(Type owner) => Operators.ImplicitOf(owner)
        .Where(method => UnbindableException.ReasonOf(() => _ = (method.ReturnType, method.GetParameters()[0].ParameterType)) is null);
}
