using System.Globalization;
using System.Runtime.CompilerServices;

namespace Outrigger;

/// <summary>Converts the values of one runtime type to and from the wire. Inbound values are untrusted.</summary>
internal abstract class Codec(Type type)
{
    /// <summary>Shared, so it must not be changed.</summary>
    public static readonly Value Null = new() { Null = true };

    /// <summary>Shared, so it must not be changed.</summary>
    public static readonly Value Unset = new();

    private readonly bool _nullable = !type.IsValueType || Nullable.GetUnderlyingType(type) is not null;

    public Type Type => type;

    /// <summary>The type's zero value, in a new box.</summary>
    public object? Default => _nullable ? null : RuntimeHelpers.GetUninitializedObject(type);

    /// <summary>What it takes, in words.</summary>
    public abstract string Expected { get; }

    public static string Show(Value value) => value.KindCase switch
    {
        Kind.None => "no value",
        Kind.Null => "null",
        Kind.Int32 => value.Int32.ToString(CultureInfo.InvariantCulture),
        Kind.Int64 => value.Int64.ToString(CultureInfo.InvariantCulture),
        Kind.Uint64 => value.Uint64.ToString(CultureInfo.InvariantCulture),
        Kind.Real => value.Real.ToString(CultureInfo.InvariantCulture),
        Kind.Text => value.Text.Length <= 60 ? $"'{value.Text}'" : "a long string",
        Kind.List => $"an array of {value.List.Items.Count} items",
        Kind.Bulk => $"a block of {value.Bulk.Format}",
        Kind.Record => "an object",
        Kind.Callback => "a function",
        var kind => $"a value of the kind {kind}",
    };

    public object? Read(Value? value, Inbound inbound) => value?.KindCase switch
    {
        null => throw Mismatch(Unset),
        Kind.Null => _nullable ? null : throw Mismatch(value),
        Kind.Handle => ReadHandle(inbound.Session.Handles.Find(value.Handle.Id), inbound),
        Kind.Typed => ReadTyped(value.Typed, inbound),
        _ => Decode(value, inbound) ?? throw Mismatch(value),
    };

    public Value Write(object? value, Outbound outbound) => value is null ? Null : Encode(value, outbound);

    /// <summary>Whether a handle to this object may stand for a value.</summary>
    public virtual bool Takes(object target) => type.IsInstanceOfType(target);

    /// <summary>Copies what a callback left in a buffer into the library's own.</summary>
    public virtual void Refill(object target, object content) => throw new NotSupportedException();

    /// <summary>Null if the value does not fit.</summary>
    protected abstract object? Decode(Value value, Inbound inbound);

    protected abstract Value Encode(object value, Outbound outbound);

    /// <summary>Reads a value as the type that the client named for it.</summary>
    protected internal virtual object? ReadAs(Type? named, Value? value, Inbound inbound) => Read(value, inbound);

    /// <summary>Makes an object of another type fit, or gives null.</summary>
    protected internal virtual object? Adapt(object target, Inbound inbound) => null;

    private Refusal Mismatch(Value value) => Failures.Mismatch(Expected, Show(value));

    // A struct is copied, so that the library and the handle do not share one box.
    private object? ReadHandle(object target, Inbound inbound) => type.IsInstanceOfType(target) && target is not Cursor
        ? RuntimeHelpers.GetObjectValue(target)
        : Adapt(target, inbound) ?? throw Failures.Mismatch(Expected, $"a handle to {Ancestry.Spell(target.GetType())}");

    private object? ReadTyped(Typed typed, Inbound inbound)
    {
        inbound.Enter();
        var named = typed.Type is null || typed.Value?.KindCase == Kind.Handle
            ? null
            : inbound.Session.Library.Types.TryResolve(typed.Type);
        var result = ReadAs(named, typed.Value, inbound);
        inbound.Leave();
        return result;
    }
}
