namespace Outrigger;

/// <summary>Delegates. The client's own function comes back as itself, and any other leaves as a handle.</summary>
internal sealed class DelegateCodec(Type type) : Codec(type)
{
    public override string Expected => "a function";

    public override bool Takes(object target) => true;

    protected override object? Decode(Value value, Inbound inbound) =>
        value.HasCallback || (value.HasSink && inbound.Session.Library.Plans.OfDelegate(Type).Result is null)
            ? inbound.ListenerOf(value).As(Type)
            : null;

    // In TypeScript a function's signature is its type, so one delegate stands for any other that is alike.
    protected internal override object? Adapt(object target, Inbound inbound) => inbound.Session.Library.Types.IsCallable(target)
        ? Delegate.CreateDelegate(Type, target, target.GetType().GetMethod("Invoke")!, throwOnBindFailure: false)
        : null;

    protected override Value Encode(object value, Outbound outbound) =>
        Closure.ListenerOf(value) is Callback own && own.IsLiveIn(outbound.Session)
            ? outbound.Callback(own)
            : outbound.Handle(value);
}
