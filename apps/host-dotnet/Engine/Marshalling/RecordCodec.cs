using System.Reflection;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of a plain struct: one that is nothing but its fields, and so travels as a record.
/// </summary>
internal sealed class RecordCodec(Type type, ClassType declared, Marshaller marshaller)
    : ConvertibleCodec(type, marshaller)
{
    // These are created when first used, since a struct may hold an array of itself.
    private ObjectInitializer? _initializer;
    private Snapshot? _snapshot;

    public override string Expected =>
        $"an object with the fields of {RuntimeTypes.DisplayName(Type)}";

    protected override object? DecodeCore(Value value, DecodeContext decoding) =>
        value.Record is { } record
            ? (_initializer ??= new ObjectInitializer(Type, declared, Marshaller)).Create(
                record,
                decoding
            )
            : ConvertNatural(value, decoding);

    protected override Value EncodeCore(object value, EncodeContext encoding) =>
        (_snapshot ??= CreateSnapshot()).Take(value, encoding);

    private Snapshot CreateSnapshot()
    {
        var state = declared.Fields.Select(field => StateMembers.Find(Type, field.Name));
        return new Snapshot(Type, state.OfType<MemberInfo>(), Marshaller);
    }
}
