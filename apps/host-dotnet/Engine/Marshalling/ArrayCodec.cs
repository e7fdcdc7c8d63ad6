using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codec of arrays of one dimension, and of the spans that they stand for. If the library
/// changes an array that has a slot, the new content is sent back.
/// </summary>
internal sealed class ArrayCodec(Type type, Codec element, ICodecSource codecs) : Codec(type)
{
    private readonly Format _format = Formats.Of(element.Type);

    public override string Expected => $"an array, each item {element.Expected}";

    /// <summary>Refuses a buffer whose length a callback has changed.</summary>
    public static void RequireLength(int expected, int actual)
    {
        if (expected != actual)
        {
            throw Failures.Mismatch(
                $"an array that still has {expected} items",
                $"one of {actual}"
            );
        }
    }

    public override void Refill(object target, object content)
    {
        RequireLength(((Array)target).Length, ((Array)content).Length);
        ((Array)content).CopyTo((Array)target, 0);
    }

    protected override object? DecodeCore(Value value, DecodeContext decoding) =>
        value.KindCase switch
        {
            Kind.List => DecodeList(value.List, decoding),
            Kind.Bulk when Formats.ElementOf(value.Bulk.Format) is { } sent => IsSame(
                value.Bulk.Format
            )
                ? DecodeBlock(value.Bulk, decoding)
                : DecodeConverted(sent, value.Bulk, decoding),
            _ => null,
        };

    protected override Value EncodeCore(object value, EncodeContext encoding)
    {
        var array = (Array)value;
        if (_format != Format.Unspecified)
        {
            return encoding.Bulk(_format, Formats.BytesOf(array, _format));
        }

        encoding.Enter(array.Length);
        var list = new V1.List { Items = { Capacity = array.Length } };
        foreach (var item in array)
        {
            list.Items.Add(element.Encode(item, encoding));
        }

        encoding.Leave();
        return new Value { List = list };
    }

    private static bool HasChanged(Array before, Array after)
    {
        for (var i = 0; i < before.Length; i++)
        {
            if (!RuntimeHelpers.Equals(before.GetValue(i), after.GetValue(i)))
            {
                return true;
            }
        }

        return false;
    }

    /// <summary>
    /// Whether a block's bytes can be used as they are. Signed and unsigned bytes count as the
    /// same.
    /// </summary>
    private bool IsSame(Format sent) =>
        sent == _format
        || (sent is Format.Uint8 or Format.Int8 && _format is Format.Uint8 or Format.Int8);

    /// <summary>
    /// Decodes a block of the array's own number type. Returns null if it ends within a number.
    /// </summary>
    private Array? DecodeBlock(Bulk bulk, DecodeContext decoding)
    {
        var content = decoding.ContentOf(bulk);
        var (count, rest) = Math.DivRem(content.Length, Formats.SizeOf(_format));
        if (rest != 0)
        {
            return null;
        }

        // Bytes that will not be compared with the original need no copy.
        if (
            Type == typeof(byte[])
            && bulk.Slot == 0
            && MemoryMarshal.TryGetArray(content, out var whole)
            && whole.Count == whole.Array!.Length
        )
        {
            return whole.Array;
        }

        var array =
            Type == typeof(byte[])
                ? GC.AllocateUninitializedArray<byte>(count)
                : Array.CreateInstanceFromArrayType(Type, count);
        Buffers.PrepareToFill(Formats.BytesOf(array, _format));
        content.Span.CopyTo(Formats.BytesOf(array, _format));
        if (bulk.Slot is not 0 and var slot)
        {
            decoding.WriteBack(encoding =>
                content.Span.SequenceEqual(Formats.BytesOf(array, _format))
                    ? null
                    : new Update { Slot = slot, Value = EncodeCore(array, encoding) }
            );
        }

        return array;
    }

    /// <summary>
    /// Decodes a block of another number type, which the client may send for a generic parameter.
    /// Each number must fit, and changes are not sent back.
    /// </summary>
    private Array DecodeConverted(Type sent, Bulk bulk, DecodeContext decoding)
    {
        var unwritable = bulk.Clone();
        unwritable.Slot = 0;
        var numbers = (Array)
            codecs.For(sent.MakeArrayType()).Decode(new Value { Bulk = unwritable }, decoding)!;
        var number = codecs.For(sent);
        var scratch = new EncodeContext(decoding.Marshalling);
        var array = Array.CreateInstanceFromArrayType(Type, numbers.Length);
        for (var i = 0; i < array.Length; i++)
        {
            array.SetValue(
                element.Decode(number.Encode(numbers.GetValue(i), scratch), decoding),
                i
            );
        }

        return array;
    }

    private Array DecodeList(V1.List list, DecodeContext decoding)
    {
        decoding.Enter();
        var array = Array.CreateInstanceFromArrayType(Type, list.Items.Count);
        for (var i = 0; i < array.Length; i++)
        {
            array.SetValue(element.Decode(list.Items[i], decoding), i);
        }

        decoding.Leave();
        if (list.Slot is not 0 and var slot)
        {
            var before = (Array)array.Clone();
            decoding.WriteBack(encoding =>
                HasChanged(before, array)
                    ? new Update { Slot = slot, Value = EncodeCore(array, encoding) }
                    : null
            );
        }

        return array;
    }
}
