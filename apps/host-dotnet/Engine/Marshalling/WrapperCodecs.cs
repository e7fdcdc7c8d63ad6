using Outrigger.Engine.Library;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codecs of enumerations, nullables, characters and memories, which each travel as another
/// type does.
/// </summary>
internal static class WrapperCodecs
{
    // A boxed enumeration unboxes as its underlying type, and a boxed nullable is its value.
    public static Codec Enumeration(Type type, Codec underlying) =>
        new Wrapper(type, underlying, n => Enum.ToObject(type, n), n => n);

    public static Codec Optional(Type type, Codec value) => new OptionalCodec(type, value);

    public static Codec Character() =>
        new Wrapper(
            typeof(char),
            new TextCodec(),
            text => text is string { Length: 1 } one ? one[0] : null,
            unit => unit.ToString()!,
            "a string of one UTF-16 code unit"
        );

    public static Codec Memory(Type type, ICodecSource codecs) =>
        type == typeof(ReadOnlyMemory<char>)
            ? new Wrapper(
                type,
                new TextCodec(),
                text => ((string)text).AsMemory(),
                memory => memory.ToString()!
            )
            : Generics.Create<Codec>(
                typeof(MemoryCodec<>),
                type.GenericTypeArguments[0],
                type,
                codecs
            );

    /// <summary>Converts to and from the type of an inner codec.</summary>
    private class Wrapper(
        Type type,
        Codec inner,
        Func<object, object?> wrap,
        Func<object, object> unwrap,
        string? expected = null
    ) : Codec(type)
    {
        public override string Expected => expected ?? inner.Expected;

        protected override object? DecodeCore(Value value, DecodeContext decoding) =>
            wrap(inner.Decode(value, decoding)!);

        protected override Value EncodeCore(object value, EncodeContext encoding) =>
            inner.Encode(unwrap(value), encoding);
    }

    /// <summary>The codec of a nullable value type.</summary>
    private sealed class OptionalCodec(Type type, Codec inner) : Codec(type)
    {
        public override string Expected => inner.Expected;

        public override bool Accepts(object target) => inner.Accepts(target);

        protected internal override object? DecodeAs(
            Type? named,
            Value? value,
            DecodeContext decoding
        ) => value?.KindCase == Kind.Null ? null : inner.DecodeAs(named, value, decoding);

        protected internal override object? Adapt(object target, DecodeContext decoding) =>
            inner.Adapt(target, decoding);

        protected override object? DecodeCore(Value value, DecodeContext decoding) =>
            inner.Decode(value, decoding);

        protected override Value EncodeCore(object value, EncodeContext encoding) =>
            inner.Encode(value, encoding);
    }

    /// <summary>The codec of a memory or a read-only memory, which travels as an array.</summary>
    private sealed class MemoryCodec<T>(Type type, ICodecSource codecs)
        : Wrapper(
            type,
            codecs.For(typeof(T[])),
            array =>
                type == typeof(Memory<T>)
                    ? new Memory<T>((T[])array)
                    : (object)new ReadOnlyMemory<T>((T[])array),
            memory =>
                memory is Memory<T> writable
                    ? writable.ToArray()
                    : ((ReadOnlyMemory<T>)memory).ToArray()
        )
    {
        private readonly Format _format = Formats.Of(typeof(T));

        public override void Refill(object target, object content)
        {
            ArrayCodec.RequireLength(((Memory<T>)target).Length, ((Memory<T>)content).Length);
            ((Memory<T>)content).CopyTo((Memory<T>)target);
        }

        // Numbers are copied straight into the message, without an array in between.
        protected override Value EncodeCore(object value, EncodeContext encoding)
        {
            if (_format == Format.Unspecified)
            {
                return base.EncodeCore(value, encoding);
            }

            var numbers = value is Memory<T> writable ? writable : (ReadOnlyMemory<T>)value;
            return encoding.Bulk(_format, Formats.BytesOf(numbers.Span));
        }
    }
}
