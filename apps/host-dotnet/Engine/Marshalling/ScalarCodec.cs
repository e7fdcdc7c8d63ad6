using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of a type whose values need no context. <paramref name="decode"/> returns null for a
/// value that does not fit.
/// </summary>
internal sealed class ScalarCodec(
    Type type,
    string expected,
    Func<Value, object?> decode,
    Func<object, Value> encode
) : Codec(type)
{
    public override string Expected => expected;

    protected override object? DecodeCore(Value value, DecodeContext decoding) => decode(value);

    protected override Value EncodeCore(object value, EncodeContext encoding) => encode(value);
}
