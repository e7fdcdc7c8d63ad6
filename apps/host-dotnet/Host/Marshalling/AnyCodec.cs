using System.Dynamic;
using System.Numerics;

namespace Outrigger;

/// <summary><c>object</c> and <c>dynamic</c>: each value goes by its own kind, or by its run-time type.</summary>
internal sealed class AnyCodec(Type type, Library library) : Codec(type)
{
    public override string Expected => Type == typeof(object) ? "a value that .NET can hold"
        : Type == typeof(Enum) ? "an enumerator with its type, as { $type, value }"
        : $"a value of the type {Type.Name}";

    /// <summary>The type that a value has when nothing asks for another.</summary>
    public static Type? NaturalType(Value value) => value.KindCase switch
    {
        Kind.Boolean => typeof(bool),
        Kind.Int32 => typeof(int),
        Kind.Real => typeof(double),
        Kind.Int64 => typeof(long),
        Kind.Uint64 => typeof(ulong),
        Kind.BigInteger => typeof(BigInteger),
        Kind.Text => typeof(string),
        Kind.Bulk => Formats.ElementOf(value.Bulk.Format)?.MakeArrayType() ?? typeof(string),
        Kind.List => typeof(object[]),
        Kind.Map => value.Map.Keys.All(key => key.HasText) ? typeof(Dictionary<string, object>) : typeof(Dictionary<object, object>),
        Kind.Time => value.Time.Kind == TimeKind.Offset ? typeof(DateTimeOffset) : typeof(DateTime),
        Kind.Type => typeof(Type),
        Kind.Callback => typeof(Func<object, object>),
        Kind.Sink => typeof(Action<object>),
        Kind.Stream => typeof(Stream),
        _ => null,
    };

    /// <summary>A library's own kind of dynamic object, whose members a handle would not have.</summary>
    public static bool IsDynamicRow(Type type, Library library) => type.IsAssignableTo(typeof(IDynamicMetaObjectProvider))
        && type.IsAssignableTo(typeof(IDictionary<string, object?>)) && library.Types.IndexOf(type) is null;

    protected override object? Decode(Value value, Inbound inbound)
    {
        if (value.Record is { Type: 0 } record)
        {
            return Type == typeof(object) ? ReadDynamic(record, inbound) : null;
        }

        var natural = value.Record is { } typed ? library.Types.Resolve(new TypeRef { Type = typed.Type }) : NaturalType(value);
        var codec = Type.IsAssignableFrom(natural) ? library.Codecs.For(natural!) : null;
        return codec is AnyCodec ? null : codec?.Read(value, inbound);
    }

    protected internal override object? ReadAs(Type? named, Value? value, Inbound inbound) =>
        named is not null && Type.IsAssignableFrom(named) ? library.Codecs.For(named).Read(value, inbound) : Read(value, inbound);

    protected override Value Encode(object value, Outbound outbound) =>
        value is ExpandoObject || IsDynamicRow(value.GetType(), library) ? WriteDynamic((IDictionary<string, object?>)value, outbound)
        : library.Codecs.For(value.GetType()) is var codec and not AnyCodec ? codec.Write(value, outbound)
        : outbound.Handle(value);

    // Either kind of object has the entries as dynamic members.
    private object ReadDynamic(Record record, Inbound inbound)
    {
        inbound.Enter();
        IDictionary<string, object?> members = new ExpandoObject();
        foreach (var entry in record.Entries)
        {
            members[entry.Name] = Read(entry.Value, inbound);
        }

        inbound.Leave();
        return AnonymousTypes.Create(members) ?? members;
    }

    private Value WriteDynamic(IDictionary<string, object?> members, Outbound outbound)
    {
        outbound.Enter(members.Count);
        var record = new Record();
        record.Entries.Add(members.Select(each => new Entry { Name = each.Key, Value = Write(each.Value, outbound) }));
        outbound.Leave();
        return new Value { Record = record };
    }
}
