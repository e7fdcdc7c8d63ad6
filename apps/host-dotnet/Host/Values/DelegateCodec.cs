namespace Outrigger;

/// <summary>Delegates. The client's own function comes back as itself, and any other leaves as a handle.</summary>
internal sealed class DelegateCodec(Type type) : Codec(type)
{
    public override string Expected => "a function";

    protected override object? Decode(Value value, Inbound inbound) =>
        value.HasCallback || (value.HasSink && inbound.Session.Library.Plans.OfDelegate(Type).Result is null)
            ? inbound.RecipientOf(value).As(Type)
            : null;

    protected override Value Encode(object value, Outbound outbound) =>
        value is Delegate { HasSingleTarget: true, Target: Forwarder { Recipient: Callback own } } && own.IsLiveIn(outbound.Session)
            ? outbound.Callback(own)
            : outbound.Handle(value);
}
