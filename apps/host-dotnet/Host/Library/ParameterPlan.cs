using System.Reflection;

namespace Outrigger;

/// <summary>One parameter of a <see cref="Plan"/>. A field's setter has no <paramref name="info"/>.</summary>
internal sealed class ParameterPlan(Codec codec, ParameterInfo? info = null)
{
    public Codec Codec => codec;

    public string? Name => info?.Name;

    public bool IsCancellation { get; } = codec.Type == typeof(CancellationToken);

    /// <summary>A <c>ref</c> or <c>out</c> parameter.</summary>
    public bool IsCell { get; } = info is not null && Carriers.IsCell(info);

    /// <summary>A span or a memory, which a callback is meant to fill.</summary>
    public bool IsWritable { get; } = info is not null && Carriers.IsWritable(info.ParameterType);

    public bool IsOptional => info?.IsOptional == true;

    /// <summary>What C# passes for an omitted argument.</summary>
    public object? Omitted()
    {
        if (info is not { HasDefaultValue: true })
        {
            return codec.Type == typeof(object) ? Type.Missing : codec.Default;
        }

        // Metadata holds a constant of the underlying or a narrower type.
        var type = Nullable.GetUnderlyingType(codec.Type) ?? codec.Type;
        return info.DefaultValue switch
        {
            null => codec.Default,
            var value when type.IsInstanceOfType(value) => value,
            var value when type.IsEnum => Enum.ToObject(type, value),
            int value when type == typeof(nint) => (nint)value,
            uint value when type == typeof(nuint) => (nuint)value,
            var value => Convert.ChangeType(value, type, System.Globalization.CultureInfo.InvariantCulture),
        };
    }
}
