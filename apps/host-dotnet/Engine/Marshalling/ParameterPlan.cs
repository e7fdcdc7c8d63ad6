using System.Reflection;
using Outrigger.Engine.Library;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// How one parameter of a call plan is passed. A field's setter has no <paramref name="info"/>.
/// </summary>
internal sealed class ParameterPlan(Codec codec, ParameterInfo? info = null)
{
    public Codec Codec => codec;

    public string? Name => info?.Name;

    /// <summary>Whether it is a cancellation token, which the host supplies.</summary>
    public bool IsCancellation { get; } = codec.Type == typeof(CancellationToken);

    /// <summary>Whether it is a <c>ref</c> or <c>out</c> parameter.</summary>
    public bool IsCell { get; } = info is not null && SpanAdapters.IsCell(info);

    /// <summary>Whether it is a span or a memory, which a callback is meant to fill.</summary>
    public bool IsWritable { get; } =
        info is not null && SpanAdapters.IsWritable(info.ParameterType);

    /// <summary>
    /// Whether it is a span, whose memory the library cannot keep after the call.
    /// </summary>
    public bool IsSpan { get; } = info is not null && SpanAdapters.IsSpan(info.ParameterType);

    public bool IsOptional => info?.IsOptional == true;

    /// <summary>Returns the value that C# passes when the argument is omitted.</summary>
    public object? Omitted()
    {
        if (info is not { HasDefaultValue: true })
        {
            return codec.Type == typeof(object) ? Type.Missing : codec.Default;
        }

        // The constant in the metadata may have the underlying type, or a narrower one.
        var type = Nullable.GetUnderlyingType(codec.Type) ?? codec.Type;
        return info.DefaultValue switch
        {
            null => codec.Default,
            var value when type.IsInstanceOfType(value) => value,
            var value when type.IsEnum => Enum.ToObject(type, value),
            int value when type == typeof(nint) => (nint)value,
            uint value when type == typeof(nuint) => (nuint)value,
            var value => Convert.ChangeType(
                value,
                type,
                System.Globalization.CultureInfo.InvariantCulture
            ),
        };
    }
}
