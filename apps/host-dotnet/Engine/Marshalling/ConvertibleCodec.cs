using System.Collections.Concurrent;
using Outrigger.Engine.Values;
using Outrigger.Metadata;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The base of the codecs of classes and structs. It also accepts any value that has an implicit
/// conversion to the type.
/// </summary>
internal abstract class ConvertibleCodec(Type type, Marshaller marshaller) : Codec(type)
{
    private readonly ConcurrentDictionary<Type, CallPlan?> _conversions = new();

    protected Marshaller Marshaller => marshaller;

    public override bool Accepts(object target) =>
        base.Accepts(target) || ConversionFrom(target.GetType()) is not null;

    protected internal override object? DecodeAs(Type? named, Value? value, DecodeContext decoding)
    {
        if (named is null || named == Type || value is null)
        {
            return Decode(value, decoding);
        }

        if (Type.IsAssignableFrom(named) && !named.IsArray)
        {
            return marshaller.Codecs.For(named).Decode(value, decoding);
        }

        return ConversionFrom(named) is { } conversion
            ? Convert(conversion, value, decoding)
            : Decode(value, decoding);
    }

    protected internal override object? Adapt(object target, DecodeContext decoding) =>
        ConversionFrom(target.GetType())?.Invoke(null, [target]);

    /// <summary>
    /// Converts a value whose type the client did not name. Returns null if the value's natural
    /// type has no conversion.
    /// </summary>
    protected object? ConvertNatural(Value value, DecodeContext decoding) =>
        WireValues.NaturalType(value) is { } source && ConversionFrom(source) is { } conversion
            ? Convert(conversion, value, decoding)
            : null;

    private static object? Convert(CallPlan conversion, Value value, DecodeContext decoding) =>
        conversion.Invoke(null, [conversion.Parameters[0].Codec.Decode(value, decoding)]);

    private CallPlan? ConversionFrom(Type source) =>
        _conversions.GetOrAdd(source, static (source, self) => self.Find(source), this);

    /// <summary>
    /// Finds an implicit conversion, which either type may declare. Conversions from types that the
    /// contract lacks are not used.
    /// </summary>
    private CallPlan? Find(Type actual) =>
        (
            from source in RuntimeTypes.SelfAndBases(actual)
            where IsInContract(source)
            from method in Operators.ImplicitOf(Type).Concat(Operators.ImplicitOf(source))
            where
                method.ReturnType == Type
                && method.GetParameters()[0].ParameterType is var taken
                && (taken == source || taken == source.MakeByRefType())
            select marshaller.Plans.For(method)
        ).FirstOrDefault();

    /// Whether the contract lists the type, or its values are copied and so need no listing.
    private bool IsInContract(Type source)
    {
        var codec = marshaller.Codecs.For(source);
        var needsListing = codec.EncodesAsHandle || codec is TypeCodec;
        return codec is not AnyCodec
            && (!needsListing || marshaller.Types.IndexOf(source) is not null);
    }
}
