using System.Collections.Concurrent;
using Outrigger.Engine.Library;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Chooses and caches each runtime type's codec. Its choices mirror those that the describer made
/// for the contract.
/// </summary>
internal sealed class CodecTable : ICodecSource
{
    private readonly ConcurrentDictionary<Type, Codec> _codecs = new();

    public CodecTable(LoadedLibrary library) => Marshaller = new Marshaller(library, this);

    /// The marshaller whose codecs come from this table.
    public Marshaller Marshaller { get; }

    public Codec For(Type type) =>
        _codecs.GetOrAdd(
            type,
            static (type, self) => self.Make(SpanAdapters.BoxedTypeOf(type)),
            this
        );

    private Codec Make(Type type) =>
        NumberCodecs.CodecFor(type) ?? ScalarCodecs.CodecFor(type) ?? MakeComposite(type);

    private Codec MakeComposite(Type type)
    {
        var definition = RuntimeTypes.Definition(type);
        return type switch
        {
            _ when type == typeof(string) => new TextCodec(),
            _ when type == typeof(object)
                    || type == typeof(ValueType)
                    || type == typeof(Enum)
                    || type == typeof(Array) => new AnyCodec(type, Marshaller),
            _ when AnyCodec.IsDynamicRow(type, Marshaller) => new AnyCodec(type, Marshaller),
            _ when typeof(Type).IsAssignableFrom(type) => new TypeCodec(),
            { IsEnum: true } => WrapperCodecs.Enumeration(type, For(Enum.GetUnderlyingType(type))),
            { IsSZArray: true } => new ArrayCodec(type, For(type.GetElementType()!), this),
            { IsArray: true } => new MultidimensionalArrayCodec(type, this),
            _ when definition == typeof(Nullable<>) => WrapperCodecs.Optional(
                type,
                For(type.GenericTypeArguments[0])
            ),
            _ when definition == typeof(Memory<>) || definition == typeof(ReadOnlyMemory<>) =>
                WrapperCodecs.Memory(type, this),
            _ when TupleCodec.Supports(type) => new TupleCodec(type, Marshaller),
            _ when AnonymousCodec.Supports(type) => new AnonymousCodec(type, Marshaller),
            _ when type.BaseType == typeof(MulticastDelegate) => new DelegateCodec(
                type,
                Marshaller
            ),
            { IsValueType: true } when Marshaller.Types.ClassOf(type) is { Plain: true } plain =>
                new RecordCodec(type, plain, Marshaller),
            _ => new ObjectCodec(type, Marshaller),
        };
    }
}
