using System.Globalization;
using System.Numerics;

namespace Outrigger;

/// <summary>The codecs of the framework's other types that travel as values of their own kind.</summary>
internal static class Scalars
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static Codec? CodecFor(Type type) => !type.IsValueType ? null : type.FullName switch
    {
        "System.Boolean" => new ScalarCodec(type, "a boolean", v => v.HasBoolean ? v.Boolean : null, b => new() { Boolean = (bool)b }),
        "System.Char" => Wrappers.Character(),
        "System.Decimal" => new ScalarCodec(
            type, "a decimal of at most 29 digits", v => ToDecimal(v), n => new() { Text = ((decimal)n).ToString(Invariant) }),
        "System.Guid" => new ScalarCodec(
            type, "a GUID", v => Guid.TryParseExact(v.Text, "D", out var guid) ? guid : null, g => new() { Text = g.ToString() }),
        "System.DateTime" or "System.DateTimeOffset" or "System.TimeSpan" => Times.CodecFor(type),
        "System.Numerics.BigInteger" => Big<BigInteger>("an integer"),
        "System.Int128" => Big<Int128>("a signed integer of 128 bits"),
        "System.UInt128" => Big<UInt128>("an unsigned integer of 128 bits"),
        _ => null,
    };

    private static ScalarCodec Big<T>(string expected)
        where T : IBinaryInteger<T> => new(
            typeof(T),
            expected,
            value => T.TryParse(DigitsOf(value), NumberStyles.AllowLeadingSign, Invariant, out var number) ? number : null,
            number => new() { BigInteger = ((T)number).ToString("D", Invariant) });

    private static string? DigitsOf(Value value) => value.HasBigInteger ? value.BigInteger : Numbers.ToWhole(value)?.ToString(Invariant);

    private static decimal? ToDecimal(Value value)
    {
        var text = value.HasText ? value.Text : value.HasReal ? value.Real.ToString("R", Invariant) : DigitsOf(value) ?? "";
        var styles = NumberStyles.AllowLeadingSign | NumberStyles.AllowDecimalPoint | (value.HasReal ? NumberStyles.AllowExponent : 0);
        // Parsing rounds what has too many digits, which shows as a difference in the significant ones.
        return decimal.TryParse(text, styles, Invariant, out var number) && Significant(number.ToString(Invariant)) == Significant(text)
            ? number
            : null;
    }

    private static string Significant(string number) => string.Concat(number.Split('E')[0].Where(char.IsAsciiDigit)).Trim('0');
}
