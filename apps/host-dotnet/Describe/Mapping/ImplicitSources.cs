using System.Reflection;
using System.Runtime.CompilerServices;
using Outrigger.Describe.Inspection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>
/// The types from which a class or a struct converts implicitly, as far as a client can pass them.
/// </summary>
internal static class ImplicitSources
{
    /// <summary>
    /// The value types that may be sources. A client takes the first that fits, so the most natural
    /// come first.
    /// </summary>
    private static readonly string[] Values =
    [
        "System.Boolean",
        "System.String",
        "System.Int32",
        "System.UInt32",
        "System.Int64",
        "System.UInt64",
        "System.Double",
        "System.Decimal",
        "System.Single",
        "System.Int16",
        "System.UInt16",
        "System.Byte",
        "System.SByte",
        "System.Char",
        "System.DateTime",
        "System.DateTimeOffset",
        "System.Guid",
        "System.TimeSpan",
        "System.Byte[]",
        "System.String[]",
        "System.Int32[]",
        "System.Double[]",
        "System.Single[]",
    ];

    private static readonly ConditionalWeakTable<Assembly, ILookup<Type, MethodInfo>> ByTarget = [];

    /// <summary>
    /// Returns the sources' indexes in the contract: first values, and then enumerations and
    /// classes.
    /// </summary>
    public static IEnumerable<uint> Of(AnnotatedType target, ITypeMapper types)
    {
        var definition = target.Type.Definition();
        // The framework's classes are bound only as far as the library uses them.
        var isFramework = definition.Namespace?.Split('.')[0] == "System";
        var operators = isFramework
            ? OperatorsOf(definition)
            : OperatorsOf(definition).Concat(DeclaredBySources(definition));
        return operators
            .Where(method => method.ReturnType.Definition() == definition)
            .Select(method =>
                AnnotatedType
                    .Plain(method.GetParameters()[0].ParameterType)
                    .Referent.Substitute(target.Arguments)
                    .Type
            )
            .Where(source =>
                Values.Contains(source.FullName) || (!isFramework && IsNamed(source, types))
            )
            .OrderBy(source => (uint)Array.IndexOf(Values, source.FullName))
            .Select(source => types.Map(AnnotatedType.Plain(source), Direction.Out));
    }

    /// <summary>
    /// Whether the source is a plain class, struct or enumeration that can be bound.
    /// </summary>
    private static bool IsNamed(Type source, ITypeMapper types) =>
        source is { HasElementType: false, IsFunctionPointer: false }
        && source is { IsGenericType: false, IsGenericParameter: false }
        && UnbindableException.ReasonOf(() => types.CreateScratch().Named(source)) is null
        && source is { IsByRefLike: false, BaseType: not null }
        && !source.IsDelegate()
        && !CopiedTypes.IsCopied(source);

    /// <summary>
    /// Returns the conversions to the target that other types in its assembly declare.
    /// </summary>
    private static IEnumerable<MethodInfo> DeclaredBySources(Type target) =>
        ByTarget.GetValue(target.Assembly, assembly =>
            assembly
                .GetTypes()
                .Where(type => type.IsVisible)
                .SelectMany(OperatorsOf)
                .Where(method =>
                    method.ReturnType.Definition() != method.DeclaringType
                    && !method.ReturnType.IsGenericType
                )
                .ToLookup(method => method.ReturnType)
        )[target];

    // An operator that needs a missing assembly is skipped, and the others are still used.
    private static IEnumerable<MethodInfo> OperatorsOf(Type owner) =>
        Operators
            .ImplicitOf(owner)
            .Where(method =>
                UnbindableException.ReasonOf(() =>
                    _ = (method.ReturnType, method.GetParameters()[0].ParameterType)
                )
                    is null
            );
}
