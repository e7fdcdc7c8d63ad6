using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of an anonymous type. No contract can list one, so it is encoded as a record of its
/// properties.
/// </summary>
internal sealed class AnonymousCodec(Type type, Marshaller marshaller) : Codec(type)
{
    private readonly Snapshot _snapshot = new(type, type.GetProperties(), marshaller);

    public override string Expected => "an anonymous object, which only the library can make";

    public static bool Supports(Type type) =>
        type.BaseType == typeof(AnonymousObject)
        || (
            type is { Namespace: null, IsPublic: false }
            && type.Name.Contains("AnonymousType", StringComparison.Ordinal)
        );

    protected override object? DecodeCore(Value value, DecodeContext decoding) => null;

    protected override Value EncodeCore(object value, EncodeContext encoding) =>
        _snapshot.Take(value, encoding);
}
