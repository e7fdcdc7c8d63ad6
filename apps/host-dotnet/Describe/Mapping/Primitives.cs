using Outrigger.V1;

namespace Outrigger.Describe.Mapping;

/// <summary>The framework's types that travel as values of their own kind.</summary>
internal static class Primitives
{
    /// <summary>
    /// By full name. <c>Alias</c> is what a caller may name it by; types that share a primitive
    /// have none.
    /// </summary>
    public static readonly Dictionary<string, (Primitive Kind, string? Alias)> ByName = new()
    {
        ["System.Void"] = (Primitive.Void, null),
        ["System.Boolean"] = (Primitive.Bool, "bool"),
        ["System.SByte"] = (Primitive.Int8, "sbyte"),
        ["System.Byte"] = (Primitive.Uint8, "byte"),
        ["System.Int16"] = (Primitive.Int16, "short"),
        ["System.UInt16"] = (Primitive.Uint16, "ushort"),
        ["System.Int32"] = (Primitive.Int32, "int"),
        ["System.UInt32"] = (Primitive.Uint32, "uint"),
        ["System.Int64"] = (Primitive.Int64, "long"),
        ["System.UInt64"] = (Primitive.Uint64, "ulong"),
        ["System.IntPtr"] = (Primitive.Int64, null),
        ["System.UIntPtr"] = (Primitive.Uint64, null),
        ["System.Single"] = (Primitive.Float32, "float"),
        ["System.Double"] = (Primitive.Float64, "double"),
        ["System.Char"] = (Primitive.Character, "char"),
        ["System.Decimal"] = (Primitive.Decimal, "decimal"),
        ["System.Guid"] = (Primitive.Guid, "Guid"),
        ["System.DateTime"] = (Primitive.DateTime, "DateTime"),
        ["System.DateTimeOffset"] = (Primitive.DateTimeOffset, "DateTimeOffset"),
        ["System.TimeSpan"] = (Primitive.TimeSpan, "TimeSpan"),
        ["System.Numerics.BigInteger"] = (Primitive.BigInteger, "BigInteger"),
        ["System.Int128"] = (Primitive.BigInteger, null),
        ["System.UInt128"] = (Primitive.BigInteger, null),
        ["System.Object"] = (Primitive.Any, "object"),
        ["System.ValueType"] = (Primitive.Any, null),
        ["System.Enum"] = (Primitive.Any, null),
        ["System.Array"] = (Primitive.Any, null),
        ["System.Type"] = (Primitive.Type, null),
    };
}
