using System.Collections.Concurrent;
using System.Reflection;

namespace Outrigger;

/// <summary>A class, an interface or a struct that is not plain. It leaves as a handle; inbound, more may stand for one.</summary>
internal sealed class ObjectCodec(Type type, Library library) : Codec(type)
{
    private readonly ConcurrentDictionary<Type, Snapshot> _snapshots = new();
    private Literal? _literal;
    private Implementer? _implementer;
    private Collection? _collection;
    private MethodInfo[]? _conversions;

    public override string Expected => $"a handle to {Ancestry.Spell(Type)}";

    private MethodInfo[] Conversions => _conversions ??= Array.FindAll(
        Type.GetMethods(BindingFlags.Public | BindingFlags.Static), method => method.Name == "op_Implicit" && method.ReturnType == Type);

    protected override object? Decode(Value value, Inbound inbound) => value.KindCase switch
    {
        Kind.Record when library.Types.ClassOf(Type) is { Literal: true } declared =>
            (_literal ??= new Literal(Type, declared, library)).Create(value.Record, inbound),
        Kind.Implementation when library.Types.ClassOf(Type)?.Implementable is { } implementable =>
            (_implementer ??= new Implementer(Type, implementable, library)).For(value.Implementation, inbound),
        Kind.Callback or Kind.Sink when Ancestry.Definition(Type) == typeof(IProgress<>) =>
            Generics.Create<object>(typeof(ClientProgress<>), Type.GenericTypeArguments[0], inbound.ListenerOf(value)),
        Kind.Stream when Type == typeof(Stream) => new ClientBackedStream(value.Stream, inbound),
        Kind.Bulk or Kind.List when Type == typeof(Stream) =>
            new MemoryStream((byte[])library.Codecs.For(typeof(byte[])).Read(value, inbound)!),
        Kind.Bulk or Kind.List or Kind.Map or Kind.Record when Collection.Suits(Type) =>
            (_collection ??= new Collection(Type, library.Codecs)).Create(value, inbound),
        _ => Convert(AnyCodec.NaturalType(value), value, inbound),
    };

    protected override object? ReadAs(Type? named, Value? value, Inbound inbound) =>
        named is null || named == Type || value is null ? Read(value, inbound)
        : Type.IsAssignableFrom(named) && !named.IsArray ? library.Codecs.For(named).Read(value, inbound)
        : Convert(named, value, inbound) ?? Read(value, inbound);

    protected override Value Encode(object value, Outbound outbound) =>
        outbound.Snapshots && value is EventArgs ? _snapshots.GetOrAdd(value.GetType(), Snapshot.OfBound, library).Take(value, outbound)
        : Implementer.CallbackOf(value) is { } own && own.IsLiveIn(outbound.Session) ? outbound.Callback(own)
        : outbound.Handle(value);

    /// <summary>Applies the type's implicit conversion from a value that is copied, if it has one.</summary>
    private object? Convert(Type? source, Value value, Inbound inbound)
    {
        if (source is null || library.Codecs.For(source) is ObjectCodec or AnyCodec or DelegateCodec or TypeCodec
            || Array.Find(Conversions, method => method.GetParameters()[0].ParameterType == source) is not { } conversion)
        {
            return null;
        }

        return library.Plans.For(conversion).Invoke(null, [library.Codecs.For(source).Read(value, inbound)]);
    }
}
