namespace Outrigger;

/// <summary>A type whose values stand alone. <paramref name="read"/> gives null for one that does not fit.</summary>
internal sealed class ScalarCodec(Type type, string expected, Func<Value, object?> read, Func<object, Value> write) : Codec(type)
{
    public override string Expected => expected;

    protected override object? Decode(Value value, Inbound inbound) => read(value);

    protected override Value Encode(object value, Outbound outbound) => write(value);
}
