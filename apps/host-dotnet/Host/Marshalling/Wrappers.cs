namespace Outrigger;

/// <summary>The codecs of types that travel as some other type does.</summary>
internal static class Wrappers
{
    // A boxed enumeration unboxes as its underlying type, and a boxed nullable is its value.
    public static Codec Enumeration(Type type, Codec underlying) => new Wrapper(type, underlying, n => Enum.ToObject(type, n), n => n);

    public static Codec Optional(Type type, Codec value) => new OptionalCodec(type, value);

    public static Codec Character() => new Wrapper(
        typeof(char), new TextCodec(), text => text is string { Length: 1 } one ? one[0] : null, unit => unit.ToString()!,
        "a string of one UTF-16 code unit");

    public static Codec Memory(Type type, Codecs codecs) => type == typeof(ReadOnlyMemory<char>)
        ? new Wrapper(type, new TextCodec(), text => ((string)text).AsMemory(), memory => memory.ToString()!)
        : Generics.Create<Codec>(typeof(MemoryCodec<>), type.GenericTypeArguments[0], type, codecs);

    private class Wrapper(Type type, Codec inner, Func<object, object?> wrap, Func<object, object> unwrap, string? expected = null)
        : Codec(type)
    {
        public override string Expected => expected ?? inner.Expected;

        protected override object? Decode(Value value, Inbound inbound) => wrap(inner.Read(value, inbound)!);

        protected override Value Encode(object value, Outbound outbound) => inner.Write(unwrap(value), outbound);
    }

    private sealed class OptionalCodec(Type type, Codec inner) : Codec(type)
    {
        public override string Expected => inner.Expected;

        public override bool Takes(object target) => inner.Takes(target);

        protected internal override object? ReadAs(Type? named, Value? value, Inbound inbound) =>
            value?.KindCase == Kind.Null ? null : inner.ReadAs(named, value, inbound);

        protected internal override object? Adapt(object target, Inbound inbound) => inner.Adapt(target, inbound);

        protected override object? Decode(Value value, Inbound inbound) => inner.Read(value, inbound);

        protected override Value Encode(object value, Outbound outbound) => inner.Write(value, outbound);
    }

    private sealed class MemoryCodec<T>(Type type, Codecs codecs) : Wrapper(
        type,
        codecs.For(typeof(T[])),
        array => type == typeof(Memory<T>) ? new Memory<T>((T[])array) : (object)new ReadOnlyMemory<T>((T[])array),
        memory => memory is Memory<T> writable ? writable.ToArray() : ((ReadOnlyMemory<T>)memory).ToArray())
    {
        private readonly Format _format = Formats.Of(typeof(T));

        public override void Refill(object target, object content)
        {
            ArrayCodec.RequireLength(((Memory<T>)target).Length, ((Memory<T>)content).Length);
            ((Memory<T>)content).CopyTo((Memory<T>)target);
        }

        // Numbers are copied once, and not through an array.
        protected override Value Encode(object value, Outbound outbound) => _format == Format.Unspecified
            ? base.Encode(value, outbound)
            : outbound.Bulk(_format, Formats.BytesOf((value is Memory<T> writable ? writable : (ReadOnlyMemory<T>)value).Span));
    }
}
