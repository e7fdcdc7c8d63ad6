using System.Globalization;

namespace Outrigger;

/// <summary>The codecs of machine numbers. A number that a type cannot hold is refused, never wrapped or cut.</summary>
internal static class Numbers
{
    private const double TwoTo64 = 18446744073709551616.0;

    public static Codec? CodecFor(Type type) => type.IsPrimitive ? Type.GetTypeCode(type) switch
    {
        TypeCode.SByte => Signed(type, sbyte.MinValue, sbyte.MaxValue, n => (sbyte)n, n => new() { Int32 = (sbyte)n }),
        TypeCode.Byte => Signed(type, 0, byte.MaxValue, n => (byte)n, n => new() { Int32 = (byte)n }),
        TypeCode.Int16 => Signed(type, short.MinValue, short.MaxValue, n => (short)n, n => new() { Int32 = (short)n }),
        TypeCode.UInt16 => Signed(type, 0, ushort.MaxValue, n => (ushort)n, n => new() { Int32 = (ushort)n }),
        TypeCode.Int32 => Signed(type, int.MinValue, int.MaxValue, n => (int)n, n => new() { Int32 = (int)n }),
        TypeCode.UInt32 => Signed(type, 0, uint.MaxValue, n => (uint)n, n => WriteUInt32((uint)n)),
        TypeCode.Int64 => Signed(type, long.MinValue, long.MaxValue, n => n, n => new() { Int64 = (long)n }),
        TypeCode.UInt64 => Unsigned(type, ulong.MaxValue, n => n, n => new() { Uint64 = (ulong)n }),
        TypeCode.Single => new ScalarCodec(type, "a number within ±3.4028235e38", v => ToSingle(v), n => new() { Real = (float)n }),
        TypeCode.Double => new ScalarCodec(type, "a number", v => ToDouble(v), n => new() { Real = (double)n }),
        _ when type == typeof(nint) => Signed(type, nint.MinValue, nint.MaxValue, n => (nint)n, n => new() { Int64 = (nint)n }),
        _ when type == typeof(nuint) => Unsigned(type, nuint.MaxValue, n => (nuint)n, n => new() { Uint64 = (nuint)n }),
        _ => null,
    }
    : null;

    public static double? ToDouble(Value value) => value.KindCase switch
    {
        Kind.Real => value.Real,
        Kind.Int32 => value.Int32,
        Kind.Int64 when (Int128)(double)value.Int64 == value.Int64 => value.Int64,
        Kind.Uint64 when (Int128)(double)value.Uint64 == value.Uint64 => value.Uint64,
        _ => null,
    };

    public static Int128? ToWhole(Value value) => value.KindCase switch
    {
        Kind.Int32 => value.Int32,
        Kind.Int64 => value.Int64,
        Kind.Uint64 => value.Uint64,
        Kind.Real when double.IsInteger(value.Real) && Math.Abs(value.Real) < TwoTo64 => (Int128)value.Real,
        _ => null,
    };

    private static float? ToSingle(Value value) =>
        ToDouble(value) is { } real && float.IsFinite((float)real) == double.IsFinite(real) ? (float)real : null;

    private static Value WriteUInt32(uint number) => number <= int.MaxValue ? new() { Int32 = (int)number } : new() { Real = number };

    private static ScalarCodec Signed(Type type, long least, long most, Func<long, object> box, Func<object, Value> write) => new(
        type,
        $"an integer from {least.ToString(CultureInfo.InvariantCulture)} to {most.ToString(CultureInfo.InvariantCulture)}",
        value => value.KindCase == Kind.Int32
            ? value.Int32 >= least && value.Int32 <= most ? box(value.Int32) : null
            : ToWhole(value) is { } whole && whole >= least && whole <= most ? box((long)whole) : null,
        write);

    private static ScalarCodec Unsigned(Type type, ulong most, Func<ulong, object> box, Func<object, Value> write) => new(
        type,
        $"an integer from 0 to {most.ToString(CultureInfo.InvariantCulture)}",
        value => ToWhole(value) is { } whole && whole >= 0 && whole <= most ? box((ulong)whole) : null,
        write);
}
