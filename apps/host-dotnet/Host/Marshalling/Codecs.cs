using System.Collections.Concurrent;

namespace Outrigger;

/// <summary>Chooses each runtime type's codec, as the describer chose its type in the contract.</summary>
internal sealed class Codecs(Library library)
{
    private readonly ConcurrentDictionary<Type, Codec> _codecs = new();

    public Codec For(Type type) => _codecs.GetOrAdd(type, static (type, self) => self.Make(Carriers.Of(type)), this);

    private Codec Make(Type type) => Numbers.CodecFor(type) ?? Scalars.CodecFor(type) ?? MakeComposite(type);

    private Codec MakeComposite(Type type)
    {
        var definition = Ancestry.Definition(type);
        return type switch
        {
            _ when type == typeof(string) => new TextCodec(),
            _ when type == typeof(object) || type == typeof(ValueType) || type == typeof(Enum) || type == typeof(Array) =>
                new AnyCodec(type, library),
            _ when AnyCodec.IsDynamicRow(type, library) => new AnyCodec(type, library),
            _ when typeof(Type).IsAssignableFrom(type) => new TypeCodec(),
            { IsEnum: true } => Wrappers.Enumeration(type, For(Enum.GetUnderlyingType(type))),
            { IsSZArray: true } => new ArrayCodec(type, For(type.GetElementType()!)),
            { IsArray: true } => new GridCodec(type, this),
            _ when definition == typeof(Nullable<>) => Wrappers.Optional(type, For(type.GenericTypeArguments[0])),
            _ when definition == typeof(Memory<>) || definition == typeof(ReadOnlyMemory<>) => Wrappers.Memory(type, this),
            _ when TupleCodec.Suits(type) => new TupleCodec(type, library),
            _ when AnonymousCodec.Suits(type) => new AnonymousCodec(type, library),
            _ when type.BaseType == typeof(MulticastDelegate) => new DelegateCodec(type),
            { IsValueType: true } when library.Types.ClassOf(type) is { Plain: true } plain => new RecordCodec(type, plain, library),
            _ => new ObjectCodec(type, library),
        };
    }
}
