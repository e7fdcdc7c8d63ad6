using System.Collections.Concurrent;
using Outrigger.Describe;

namespace Outrigger;

/// <summary>A class or a struct, which also takes what converts to it implicitly.</summary>
internal abstract class ConvertibleCodec(Type type, Library library) : Codec(type)
{
    private readonly ConcurrentDictionary<Type, Plan?> _conversions = new();

    protected Library Library => library;

    public override bool Takes(object target) => base.Takes(target) || ConversionFrom(target.GetType()) is not null;

    protected internal override object? ReadAs(Type? named, Value? value, Inbound inbound) =>
        named is null || named == Type || value is null ? Read(value, inbound)
        : Type.IsAssignableFrom(named) && !named.IsArray ? library.Codecs.For(named).Read(value, inbound)
        : ConversionFrom(named) is { } conversion ? Convert(conversion, value, inbound)
        : Read(value, inbound);

    protected internal override object? Adapt(object target, Inbound inbound) =>
        ConversionFrom(target.GetType())?.Invoke(null, [target]);

    /// <summary>For a value whose type the client did not name. Null if the type that it has by nature does not convert.</summary>
    protected object? ConvertNatural(Value value, Inbound inbound) =>
        AnyCodec.NaturalType(value) is { } source && ConversionFrom(source) is { } conversion ? Convert(conversion, value, inbound) : null;

    private static object? Convert(Plan conversion, Value value, Inbound inbound) =>
        conversion.Invoke(null, [conversion.Parameters[0].Codec.Read(value, inbound)]);

    private Plan? ConversionFrom(Type source) => _conversions.GetOrAdd(source, static (source, self) => self.Find(source), this);

    /// <summary>Either type may declare it. One from a type that the contract lacks is out of reach.</summary>
    private Plan? Find(Type actual) => (
        from source in Ancestry.Classes(actual)
        where library.Types.IndexOf(source) is not null || library.Codecs.For(source) is not (ObjectCodec or DelegateCodec or TypeCodec)
        where library.Codecs.For(source) is not AnyCodec
        from method in Operators.ImplicitOf(Type).Concat(Operators.ImplicitOf(source))
        where method.ReturnType == Type && method.GetParameters()[0].ParameterType is var taken && (taken == source || taken == source.MakeByRefType())
        select library.Plans.For(method)).FirstOrDefault();
}
