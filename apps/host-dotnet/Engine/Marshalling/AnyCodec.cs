using System.Dynamic;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of <c>object</c> and <c>dynamic</c>. It decodes a value according to its wire kind,
/// and encodes one according to its runtime type.
/// </summary>
internal sealed class AnyCodec(Type type, Marshaller marshaller) : Codec(type)
{
    public override string Expected =>
        Type switch
        {
            _ when Type == typeof(object) => "a value that .NET can hold",
            _ when Type == typeof(Enum) => "an enumerator with its type, as { $type, value }",
            _ => $"a value of the type {Type.Name}",
        };

    /// <summary>
    /// Whether the type is a library's own kind of dynamic object, such as a database row. It is
    /// copied, because a handle to it would not have its members.
    /// </summary>
    public static bool IsDynamicRow(Type type, Marshaller marshaller) =>
        type.IsAssignableTo(typeof(IDynamicMetaObjectProvider))
        && type.IsAssignableTo(typeof(IDictionary<string, object?>))
        && marshaller.Types.IndexOf(type) is null;

    protected override object? DecodeCore(Value value, DecodeContext decoding)
    {
        if (value.Record is { Type: 0 } record)
        {
            return Type == typeof(object) ? DecodeDynamic(record, decoding) : null;
        }

        var natural = value.Record is { } typed
            ? marshaller.Types.Resolve(new TypeRef { Type = typed.Type })
            : WireValues.NaturalType(value);
        var codec = Type.IsAssignableFrom(natural) ? marshaller.Codecs.For(natural!) : null;
        return codec is AnyCodec ? null : codec?.Decode(value, decoding);
    }

    protected internal override object? DecodeAs(
        Type? named,
        Value? value,
        DecodeContext decoding
    ) =>
        named is not null && Type.IsAssignableFrom(named)
            ? marshaller.Codecs.For(named).Decode(value, decoding)
            : Decode(value, decoding);

    protected override Value EncodeCore(object value, EncodeContext encoding)
    {
        if (value is ExpandoObject || IsDynamicRow(value.GetType(), marshaller))
        {
            return EncodeDynamic((IDictionary<string, object?>)value, encoding);
        }

        var codec = marshaller.Codecs.For(value.GetType());
        return codec is AnyCodec ? encoding.Handle(value) : codec.Encode(value, encoding);
    }

    // The result is an object of an emitted class or, failing that, an ExpandoObject. Both offer
    // the entries as dynamic members.
    private object DecodeDynamic(Record record, DecodeContext decoding)
    {
        decoding.Enter();
        IDictionary<string, object?> members = new ExpandoObject();
        foreach (var entry in record.Entries)
        {
            members[entry.Name] = Decode(entry.Value, decoding);
        }

        decoding.Leave();
        return AnonymousTypes.Create(members) ?? members;
    }

    private Value EncodeDynamic(IDictionary<string, object?> members, EncodeContext encoding)
    {
        encoding.Enter(members.Count);
        var record = new Record();
        record.Entries.Add(
            members.Select(each => new Entry
            {
                Name = each.Key,
                Value = Encode(each.Value, encoding),
            })
        );
        encoding.Leave();
        return new Value { Record = record };
    }
}
