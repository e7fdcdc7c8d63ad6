using System.Collections.Concurrent;
using Outrigger.Engine.Library;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of a class, an interface, or a struct that is not plain data. It encodes a handle.
/// Depending on the type, it also decodes object literals, implementations, streams and
/// collections.
/// </summary>
internal sealed class ObjectCodec(Type type, Marshaller marshaller)
    : ConvertibleCodec(type, marshaller)
{
    private readonly ConcurrentDictionary<Type, Snapshot> _snapshots = new();
    private ObjectInitializer? _initializer;

    private CollectionDecoder? _collection;

    public override string Expected => $"a handle to {RuntimeTypes.DisplayName(Type)}";

    public override bool EncodesAsHandle => true;

    protected override object? DecodeCore(Value value, DecodeContext decoding) =>
        value.KindCase switch
        {
            Kind.Record when Marshaller.Types.ClassOf(Type) is { Literal: true } declared => (
                _initializer ??= new ObjectInitializer(Type, declared, Marshaller)
            ).Create(value.Record, decoding),
            Kind.Implementation
                when Marshaller.Types.ClassOf(Type)?.Implementable is { } implementable =>
                decoding.Facades.Implement(
                    Type,
                    implementable,
                    value.Implementation,
                    decoding.Scope
                ),
            Kind.Callback or Kind.Sink when RuntimeTypes.Definition(Type) == typeof(IProgress<>) =>
                Generics.Create<object>(
                    typeof(ClientProgress<>),
                    Type.GenericTypeArguments[0],
                    decoding.ListenerOf(value)
                ),
            Kind.Stream when Type == typeof(Stream) => decoding.Facades.OpenStream(
                value.Stream,
                decoding.Scope
            ),
            Kind.Bulk or Kind.List when Type == typeof(Stream) => new MemoryStream(
                (byte[])Marshaller.Codecs.For(typeof(byte[])).Decode(value, decoding)!
            ),
            Kind.Bulk
            or Kind.List
            or Kind.Map
            or Kind.Record when CollectionDecoder.Supports(Type) => (
                _collection ??= new CollectionDecoder(Type, Marshaller.Codecs)
            ).Create(value, decoding),
            _ => ConvertNatural(value, decoding),
        };

    protected override Value EncodeCore(object value, EncodeContext encoding)
    {
        if (encoding.Snapshots && value is EventArgs)
        {
            return _snapshots
                .GetOrAdd(value.GetType(), Snapshot.OfBound, Marshaller)
                .Take(value, encoding);
        }

        return encoding.Facades.CallbackBehindObject(value) is { } own
            ? encoding.Callback(own)
            : encoding.Handle(value);
    }
}
