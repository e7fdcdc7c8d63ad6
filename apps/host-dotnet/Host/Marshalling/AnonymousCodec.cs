namespace Outrigger;

/// <summary>An anonymous type, which no contract can list. It leaves as a record of its properties.</summary>
internal sealed class AnonymousCodec(Type type, Library library) : Codec(type)
{
    private readonly Snapshot _snapshot = new(type, type.GetProperties(), library);

    public override string Expected => "an anonymous object, which only the library can make";

    public static bool Suits(Type type) => type.BaseType == typeof(AnonymousObject)
        || (type is { Namespace: null, IsPublic: false } && type.Name.Contains("AnonymousType", StringComparison.Ordinal));

    protected override object? Decode(Value value, Inbound inbound) => null;

    protected override Value Encode(object value, Outbound outbound) => _snapshot.Take(value, outbound);
}
