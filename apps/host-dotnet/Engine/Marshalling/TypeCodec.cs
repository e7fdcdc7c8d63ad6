using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of <see cref="System.Type"/>. A type is encoded as its name and never as a handle, so
/// that a client cannot reach reflection through it.
/// </summary>
internal sealed class TypeCodec() : Codec(typeof(Type))
{
    public override string Expected => "a type of the binding";

    protected override object? DecodeCore(Value value, DecodeContext decoding)
    {
        var types = decoding.Types;
        return value.Type is { } reference
            ? types.TryResolve(reference) ?? types.Named(reference.Type)
            : null;
    }

    protected override Value EncodeCore(object value, EncodeContext encoding) =>
        new() { Text = value.ToString() };
}
