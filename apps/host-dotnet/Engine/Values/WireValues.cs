using System.Globalization;
using System.Numerics;
using Outrigger.V1;

namespace Outrigger.Engine.Values;

/// <summary>
/// What can be said of a wire value without knowing the type that it is meant for.
/// </summary>
internal static class WireValues
{
    /// <summary>The null value. It is shared, so it must not be changed.</summary>
    public static readonly Value Null = new() { Null = true };

    /// <summary>
    /// The value of an omitted argument. It is shared, so it must not be changed.
    /// </summary>
    public static readonly Value Unset = new();

    /// <summary>Describes a value in a few words, for an error message.</summary>
    public static string Describe(Value value) =>
        value.KindCase switch
        {
            Kind.None => "no value",
            Kind.Null => "null",
            Kind.Int32 => value.Int32.ToString(CultureInfo.InvariantCulture),
            Kind.Int64 => value.Int64.ToString(CultureInfo.InvariantCulture),
            Kind.Uint64 => value.Uint64.ToString(CultureInfo.InvariantCulture),
            Kind.Real => value.Real.ToString(CultureInfo.InvariantCulture),
            Kind.Text => value.Text.Length <= 60 ? $"'{value.Text}'" : "a long string",
            Kind.List => $"an array of {value.List.Items.Count} items",
            Kind.Bulk => $"a block of {value.Bulk.Format}",
            Kind.Record => "an object",
            Kind.Callback => "a function",
            var kind => $"a value of the kind {kind}",
        };

    /// <summary>Returns the .NET type that a value gets when nothing asks for another.</summary>
    public static Type? NaturalType(Value value) =>
        value.KindCase switch
        {
            Kind.Boolean => typeof(bool),
            Kind.Int32 => typeof(int),
            Kind.Real => typeof(double),
            Kind.Int64 => typeof(long),
            Kind.Uint64 => typeof(ulong),
            Kind.BigInteger => typeof(BigInteger),
            Kind.Text => typeof(string),
            Kind.Bulk => Formats.ElementOf(value.Bulk.Format)?.MakeArrayType() ?? typeof(string),
            Kind.List => typeof(object[]),
            Kind.Map => value.Map.Keys.All(key => key.HasText)
                ? typeof(Dictionary<string, object>)
                : typeof(Dictionary<object, object>),
            Kind.Time => value.Time.Kind == TimeKind.Offset
                ? typeof(DateTimeOffset)
                : typeof(DateTime),
            Kind.Type => typeof(Type),
            Kind.Callback => typeof(Func<object, object>),
            Kind.Sink => typeof(Action<object>),
            Kind.Stream => typeof(Stream),
            _ => null,
        };
}
