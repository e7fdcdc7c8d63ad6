using System.Runtime.CompilerServices;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Converts the values of one runtime type to and from wire values. Whatever it decodes is
/// untrusted. This base class handles null, handles and typed values, and each subclass handles the
/// rest.
/// </summary>
internal abstract class Codec(Type type)
{
    private readonly bool _nullable =
        !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;

    public Type Type => type;

    /// <summary>The type's zero value, in a new box.</summary>
    public object? Default => _nullable ? null : RuntimeHelpers.GetUninitializedObject(type);

    /// <summary>Describes the values that it accepts, for an error message.</summary>
    public abstract string Expected { get; }

    /// Whether the type's objects normally leave as handles, and are not copied.
    public virtual bool EncodesAsHandle => false;

    /// <summary>Reads a wire value, or throws a failure that says what was expected.</summary>
    public object? Decode(Value? value, DecodeContext decoding) =>
        value?.KindCase switch
        {
            null => throw Mismatch(WireValues.Unset),
            Kind.Null => _nullable ? null : throw Mismatch(value),
            Kind.Handle => DecodeHandle(decoding.Handles.Find(value.Handle.Id), decoding),
            Kind.Typed => DecodeTyped(value.Typed, decoding),
            _ => DecodeCore(value, decoding) ?? throw Mismatch(value),
        };

    /// <summary>Makes a wire value.</summary>
    public Value Encode(object? value, EncodeContext encoding) =>
        value is null ? WireValues.Null : EncodeCore(value, encoding);

    /// <summary>Whether a handle to this object may be passed as a value of the type.</summary>
    public virtual bool Accepts(object target) => type.IsInstanceOfType(target);

    /// <summary>Copies what a callback left in a buffer into the library's own.</summary>
    public virtual void Refill(object target, object content) => throw new NotSupportedException();

    /// <summary>
    /// Decodes a value that is not null, a handle or typed. Returns null if it does not fit.
    /// </summary>
    protected abstract object? DecodeCore(Value value, DecodeContext decoding);

    protected abstract Value EncodeCore(object value, EncodeContext encoding);

    /// <summary>Reads a value as the type that the client named for it.</summary>
    protected internal virtual object? DecodeAs(
        Type? named,
        Value? value,
        DecodeContext decoding
    ) => Decode(value, decoding);

    /// <summary>Converts a handle's object of another type to this one, or returns null.</summary>
    protected internal virtual object? Adapt(object target, DecodeContext decoding) => null;

    private FailureException Mismatch(Value value) =>
        Failures.Mismatch(Expected, WireValues.Describe(value));

    // A struct is copied, so that the library and the handle do not share one box.
    private object? DecodeHandle(object target, DecodeContext decoding) =>
        type.IsInstanceOfType(target) && target is not ICursor
            ? RuntimeHelpers.GetObjectValue(target)
            : Adapt(target, decoding)
                ?? throw Failures.Mismatch(
                    Expected,
                    $"a handle to {RuntimeTypes.DisplayName(target.GetType())}"
                );

    private object? DecodeTyped(Typed typed, DecodeContext decoding)
    {
        decoding.Enter();
        var named =
            typed.Type is null || typed.Value?.KindCase == Kind.Handle
                ? null
                : decoding.Types.TryResolve(typed.Type);
        var result = DecodeAs(named, typed.Value, decoding);
        decoding.Leave();
        return result;
    }
}
