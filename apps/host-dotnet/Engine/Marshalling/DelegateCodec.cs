using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of delegates. The client's own function returns to it as itself, and any other
/// delegate is encoded as a handle.
/// </summary>
internal sealed class DelegateCodec(Type type, Marshaller marshaller) : Codec(type)
{
    public override string Expected => "a function";

    public override bool EncodesAsHandle => true;

    public override bool Accepts(object target) => true;

    protected override object? DecodeCore(Value value, DecodeContext decoding) =>
        value.HasCallback || (value.HasSink && marshaller.Plans.OfDelegate(Type).Result is null)
            ? decoding.ListenerOf(value).AsDelegate(Type)
            : null;

    // In TypeScript, a function's type is just its signature. So a delegate may be passed for any
    // other delegate type with a compatible signature.
    protected internal override object? Adapt(object target, DecodeContext decoding) =>
        marshaller.Types.IsCallable(target)
            ? Delegate.CreateDelegate(
                Type,
                target,
                target.GetType().GetMethod("Invoke")!,
                throwOnBindFailure: false
            )
            : null;

    protected override Value EncodeCore(object value, EncodeContext encoding) =>
        encoding.Facades.CallbackBehindDelegate(value) is { } own
            ? encoding.Callback(own)
            : encoding.Handle(value);
}
