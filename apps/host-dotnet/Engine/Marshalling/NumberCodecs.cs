using System.Globalization;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codecs of the primitive number types. A number that a type cannot hold is refused. It is
/// never wrapped around or truncated.
/// </summary>
internal static class NumberCodecs
{
    private const double TwoTo64 = 18446744073709551616.0;

    public static Codec? CodecFor(Type type) => type.IsPrimitive ? ForPrimitive(type) : null;

    private static ScalarCodec? ForPrimitive(Type type) =>
        Type.GetTypeCode(type) switch
        {
            TypeCode.SByte => Signed(
                type,
                sbyte.MinValue,
                sbyte.MaxValue,
                n => (sbyte)n,
                n => new() { Int32 = (sbyte)n }
            ),
            TypeCode.Byte => Signed(
                type,
                0,
                byte.MaxValue,
                n => (byte)n,
                n => new() { Int32 = (byte)n }
            ),
            TypeCode.Int16 => Signed(
                type,
                short.MinValue,
                short.MaxValue,
                n => (short)n,
                n => new() { Int32 = (short)n }
            ),
            TypeCode.UInt16 => Signed(
                type,
                0,
                ushort.MaxValue,
                n => (ushort)n,
                n => new() { Int32 = (ushort)n }
            ),
            TypeCode.Int32 => Signed(
                type,
                int.MinValue,
                int.MaxValue,
                n => (int)n,
                n => new() { Int32 = (int)n }
            ),
            TypeCode.UInt32 => Signed(
                type,
                0,
                uint.MaxValue,
                n => (uint)n,
                n => EncodeUInt32((uint)n)
            ),
            TypeCode.Int64 => Signed(
                type,
                long.MinValue,
                long.MaxValue,
                n => n,
                n => new() { Int64 = (long)n }
            ),
            TypeCode.UInt64 => Unsigned(
                type,
                ulong.MaxValue,
                n => n,
                n => new() { Uint64 = (ulong)n }
            ),
            TypeCode.Single => new ScalarCodec(
                type,
                "a number within ±3.4028235e38",
                v => ToSingle(v),
                n => new() { Real = (float)n }
            ),
            TypeCode.Double => new ScalarCodec(
                type,
                "a number",
                v => ToDouble(v),
                n => new() { Real = (double)n }
            ),
            _ when type == typeof(nint) => Signed(
                type,
                nint.MinValue,
                nint.MaxValue,
                n => (nint)n,
                n => new() { Int64 = (nint)n }
            ),
            _ when type == typeof(nuint) => Unsigned(
                type,
                nuint.MaxValue,
                n => (nuint)n,
                n => new() { Uint64 = (nuint)n }
            ),
            _ => null,
        };

    /// <summary>
    /// Returns the value as a double, or null if it is not a number or would lose precision.
    /// </summary>
    public static double? ToDouble(Value value) =>
        value.KindCase switch
        {
            Kind.Real => value.Real,
            Kind.Int32 => value.Int32,
            Kind.Int64 when (Int128)(double)value.Int64 == value.Int64 => value.Int64,
            Kind.Uint64 when (Int128)(double)value.Uint64 == value.Uint64 => value.Uint64,
            _ => null,
        };

    /// <summary>Returns the value as an integer, or null if it is not a whole number.</summary>
    public static Int128? ToInteger(Value value) =>
        value.KindCase switch
        {
            Kind.Int32 => value.Int32,
            Kind.Int64 => value.Int64,
            Kind.Uint64 => value.Uint64,
            Kind.Real when double.IsInteger(value.Real) && Math.Abs(value.Real) < TwoTo64 =>
                (Int128)value.Real,
            _ => null,
        };

    /// <summary>
    /// Rounds to a float, but refuses a finite number that would become infinite.
    /// </summary>
    private static float? ToSingle(Value value) =>
        ToDouble(value) is { } real && float.IsFinite((float)real) == double.IsFinite(real)
            ? (float)real
            : null;

    private static Value EncodeUInt32(uint number) =>
        number <= int.MaxValue ? new() { Int32 = (int)number } : new() { Real = number };

    /// <summary>Makes the codec of an integer type whose range fits in a <c>long</c>.</summary>
    private static ScalarCodec Signed(
        Type type,
        long min,
        long max,
        Func<long, object> box,
        Func<object, Value> encode
    ) =>
        new(
            type,
            $"an integer from {min.ToString(CultureInfo.InvariantCulture)} to "
                + $"{max.ToString(CultureInfo.InvariantCulture)}",
            value =>
            {
                if (value.KindCase == Kind.Int32)
                {
                    return value.Int32 >= min && value.Int32 <= max ? box(value.Int32) : null;
                }

                return ToInteger(value) is { } integer && integer >= min && integer <= max
                    ? box((long)integer)
                    : null;
            },
            encode
        );

    /// <summary>
    /// Makes the codec of an unsigned integer type that may exceed a <c>long</c>.
    /// </summary>
    private static ScalarCodec Unsigned(
        Type type,
        ulong max,
        Func<ulong, object> box,
        Func<object, Value> encode
    ) =>
        new(
            type,
            $"an integer from 0 to {max.ToString(CultureInfo.InvariantCulture)}",
            value =>
                ToInteger(value) is { } integer && integer >= 0 && integer <= max
                    ? box((ulong)integer)
                    : null,
            encode
        );
}
