using System.Collections.Concurrent;

namespace Outrigger;

/// <summary>A class, an interface or a struct that is not plain. It leaves as a handle; inbound, more may stand for one.</summary>
internal sealed class ObjectCodec(Type type, Library library) : ConvertibleCodec(type, library)
{
    private readonly ConcurrentDictionary<Type, Snapshot> _snapshots = new();
    private Literal? _literal;
    private Implementer? _implementer;
    private Collection? _collection;

    public override string Expected => $"a handle to {Ancestry.Spell(Type)}";

    protected override object? Decode(Value value, Inbound inbound) => value.KindCase switch
    {
        Kind.Record when Library.Types.ClassOf(Type) is { Literal: true } declared =>
            (_literal ??= new Literal(Type, declared, Library)).Create(value.Record, inbound),
        Kind.Implementation when Library.Types.ClassOf(Type)?.Implementable is { } implementable =>
            (_implementer ??= new Implementer(Type, implementable, Library)).For(value.Implementation, inbound),
        Kind.Callback or Kind.Sink when Ancestry.Definition(Type) == typeof(IProgress<>) =>
            Generics.Create<object>(typeof(ClientProgress<>), Type.GenericTypeArguments[0], inbound.ListenerOf(value)),
        Kind.Stream when Type == typeof(Stream) => new ClientBackedStream(value.Stream, inbound),
        Kind.Bulk or Kind.List when Type == typeof(Stream) =>
            new MemoryStream((byte[])Library.Codecs.For(typeof(byte[])).Read(value, inbound)!),
        Kind.Bulk or Kind.List or Kind.Map or Kind.Record when Collection.Suits(Type) =>
            (_collection ??= new Collection(Type, Library.Codecs)).Create(value, inbound),
        _ => ConvertNatural(value, inbound),
    };

    protected override Value Encode(object value, Outbound outbound) =>
        outbound.Snapshots && value is EventArgs ? _snapshots.GetOrAdd(value.GetType(), Snapshot.OfBound, Library).Take(value, outbound)
        : Implementer.CallbackOf(value) is { } own && own.IsLiveIn(outbound.Session) ? outbound.Callback(own)
        : outbound.Handle(value);
}
