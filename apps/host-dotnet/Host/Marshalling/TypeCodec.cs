namespace Outrigger;

/// <summary><see cref="System.Type"/>. It leaves as a name and never as a handle, so it opens no way to reflection.</summary>
internal sealed class TypeCodec() : Codec(typeof(Type))
{
    public override string Expected => "a type of the binding";

    protected override object? Decode(Value value, Inbound inbound)
    {
        var types = inbound.Session.Library.Types;
        return value.Type is { } reference ? types.TryResolve(reference) ?? types.Named(reference.Type) : null;
    }

    protected override Value Encode(object value, Outbound outbound) => new() { Text = value.ToString() };
}
