using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>
/// Recognizes the framework's types whose values are copied to and from the client.
/// </summary>
internal static class CopiedTypes
{
    /// <summary>
    /// Whether the type's values are copied, so that there is never a handle to call its members
    /// on.
    /// </summary>
    public static bool IsCopied(Type type) =>
        type.Key() is not "System.Object"
        && (
            Primitives.ByName.ContainsKey(type.Key())
            || IsTuple(type)
            || IsBuffer(type)
            || type.Key() is "System.String" or "System.Nullable`1"
        );

    /// <summary>Whether the type is a span or a memory.</summary>
    public static bool IsBuffer(Type type) =>
        type.Key()
            is "System.Span`1"
                or "System.ReadOnlySpan`1"
                or "System.Memory`1"
                or "System.ReadOnlyMemory`1";

    /// <summary>Whether the type is a tuple or a key-value pair.</summary>
    public static bool IsTuple(Type type) =>
        type.IsGenericType
        && !type.IsNested
        && type.Key().Split('`')[0]
            is "System.ValueTuple"
                or "System.Tuple"
                or "System.Collections.Generic.KeyValuePair";
}
