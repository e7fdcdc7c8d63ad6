using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Outrigger;

/// <summary>Arrays of one dimension, and the spans that they carry. What the library changes is sent back.</summary>
internal sealed class ArrayCodec(Type type, Codec element) : Codec(type)
{
    private readonly Format _format = Formats.Of(element.Type);

    public override string Expected => $"an array, each item {element.Expected}";

    public static void RequireLength(int expected, int actual)
    {
        if (expected != actual)
        {
            throw Failures.Mismatch($"an array that still has {expected} items", $"one of {actual}");
        }
    }

    public override void Refill(object target, object content)
    {
        RequireLength(((Array)target).Length, ((Array)content).Length);
        ((Array)content).CopyTo((Array)target, 0);
    }

    protected override object? Decode(Value value, Inbound inbound) => value.KindCase switch
    {
        Kind.List => ReadList(value.List, inbound),
        Kind.Bulk when Formats.ElementOf(value.Bulk.Format) is { } sent => IsSame(value.Bulk.Format)
            ? ReadBlock(value.Bulk, inbound)
            : ReadConverted(sent, value.Bulk, inbound),
        _ => null,
    };

    protected override Value Encode(object value, Outbound outbound)
    {
        var array = (Array)value;
        if (_format != Format.Unspecified)
        {
            return outbound.Bulk(_format, Formats.BytesOf(array, _format));
        }

        outbound.Enter(array.Length);
        var list = new V1.List { Items = { Capacity = array.Length } };
        foreach (var item in array)
        {
            list.Items.Add(element.Write(item, outbound));
        }

        outbound.Leave();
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

    private bool IsSame(Format sent) => sent == _format || (sent is Format.Uint8 or Format.Int8 && _format is Format.Uint8 or Format.Int8);

    private Array? ReadBlock(Bulk bulk, Inbound inbound)
    {
        var content = inbound.ContentOf(bulk);
        var (count, rest) = Math.DivRem(content.Length, Formats.SizeOf(_format));
        if (rest != 0)
        {
            return null;
        }

        // Bytes that will not be compared with the original need no copy.
        if (Type == typeof(byte[]) && bulk.Slot == 0
            && MemoryMarshal.TryGetArray(content, out var whole) && whole.Count == whole.Array!.Length)
        {
            return whole.Array;
        }

        var array = Type == typeof(byte[]) ? GC.AllocateUninitializedArray<byte>(count) : Array.CreateInstanceFromArrayType(Type, count);
        Buffers.PrepareToFill(Formats.BytesOf(array, _format));
        content.Span.CopyTo(Formats.BytesOf(array, _format));
        if (bulk.Slot is not 0 and var slot)
        {
            inbound.WriteBack(outbound =>
                content.Span.SequenceEqual(Formats.BytesOf(array, _format))
                    ? null
                    : new Update { Slot = slot, Value = Encode(array, outbound) });
        }

        return array;
    }

    /// <summary>Numbers of another kind, which a generic parameter lets through. Each must fit, and none is written back.</summary>
    private Array ReadConverted(Type sent, Bulk bulk, Inbound inbound)
    {
        var codecs = inbound.Session.Library.Codecs;
        var unwritable = bulk.Clone();
        unwritable.Slot = 0;
        var numbers = (Array)codecs.For(sent.MakeArrayType()).Read(new Value { Bulk = unwritable }, inbound)!;
        var (number, scratch) = (codecs.For(sent), new Outbound(inbound.Session));
        var array = Array.CreateInstanceFromArrayType(Type, numbers.Length);
        for (var i = 0; i < array.Length; i++)
        {
            array.SetValue(element.Read(number.Write(numbers.GetValue(i), scratch), inbound), i);
        }

        return array;
    }

    private Array ReadList(V1.List list, Inbound inbound)
    {
        inbound.Enter();
        var array = Array.CreateInstanceFromArrayType(Type, list.Items.Count);
        for (var i = 0; i < array.Length; i++)
        {
            array.SetValue(element.Read(list.Items[i], inbound), i);
        }

        inbound.Leave();
        if (list.Slot is not 0 and var slot)
        {
            var before = (Array)array.Clone();
            inbound.WriteBack(outbound => HasChanged(before, array) ? new Update { Slot = slot, Value = Encode(array, outbound) } : null);
        }

        return array;
    }
}
