using System.Globalization;
using System.Numerics;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>The codecs of booleans, characters, decimals, GUIDs, times and wide integers.</summary>
internal static class ScalarCodecs
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static Codec? CodecFor(Type type) => type.IsValueType ? ForValueType(type) : null;

    private static Codec? ForValueType(Type type) =>
        type.FullName switch
        {
            "System.Boolean" => new ScalarCodec(
                type,
                "a boolean",
                v => v.HasBoolean ? v.Boolean : null,
                b => new() { Boolean = (bool)b }
            ),
            "System.Char" => WrapperCodecs.Character(),
            "System.Decimal" => new ScalarCodec(
                type,
                "a decimal of at most 29 digits",
                v => ToDecimal(v),
                n => new() { Text = ((decimal)n).ToString(Invariant) }
            ),
            "System.Guid" => new ScalarCodec(
                type,
                "a GUID",
                v => Guid.TryParseExact(v.Text, "D", out var guid) ? guid : null,
                g => new() { Text = g.ToString() }
            ),
            "System.DateTime" or "System.DateTimeOffset" or "System.TimeSpan" =>
                TimeCodecs.CodecFor(type),
            "System.Numerics.BigInteger" => WideInteger<BigInteger>("an integer"),
            "System.Int128" => WideInteger<Int128>("a signed integer of 128 bits"),
            "System.UInt128" => WideInteger<UInt128>("an unsigned integer of 128 bits"),
            _ => null,
        };

    /// <summary>
    /// Makes the codec of an integer of more than 64 bits, which travels as decimal digits.
    /// </summary>
    private static ScalarCodec WideInteger<T>(string expected)
        where T : IBinaryInteger<T> =>
        new(
            typeof(T),
            expected,
            value =>
                T.TryParse(
                    DigitsOf(value),
                    NumberStyles.AllowLeadingSign,
                    Invariant,
                    out var number
                )
                    ? number
                    : null,
            number => new() { BigInteger = ((T)number).ToString("D", Invariant) }
        );

    private static string? DigitsOf(Value value) =>
        value.HasBigInteger ? value.BigInteger : NumberCodecs.ToInteger(value)?.ToString(Invariant);

    private static decimal? ToDecimal(Value value)
    {
        var text = value.KindCase switch
        {
            Kind.Text => value.Text,
            Kind.Real => value.Real.ToString("R", Invariant),
            _ => DigitsOf(value) ?? "",
        };
        var styles =
            NumberStyles.AllowLeadingSign
            | NumberStyles.AllowDecimalPoint
            | (value.HasReal ? NumberStyles.AllowExponent : 0);
        // Parsing rounds a number that has too many digits. Comparing the significant digits
        // detects that, so that the number is refused instead.
        return
            decimal.TryParse(text, styles, Invariant, out var number)
            && SignificantDigits(number.ToString(Invariant)) == SignificantDigits(text)
            ? number
            : null;
    }

    private static string SignificantDigits(string number) =>
        string.Concat(number.Split('E')[0].Where(char.IsAsciiDigit)).Trim('0');
}
