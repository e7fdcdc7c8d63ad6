using Google.Protobuf;
using Outrigger.V1;

namespace Outrigger.Engine.Events;

/// <summary>
/// Encodes event items one after another into shared blocks, so that a long queue is only a few
/// objects for the garbage collector.
/// </summary>
internal sealed class ItemEncoder
{
    private const int BlockBytes = 8 << 10;
    private const byte ItemTag =
        (SubscribeResponse.ItemsFieldNumber << 3) | (int)WireFormat.WireType.LengthDelimited;
    private const byte ValueTag =
        (V1.List.ItemsFieldNumber << 3) | (int)WireFormat.WireType.LengthDelimited;

    private byte[] _block = [];
    private int _used;

    /// <summary>
    /// Returns the bytes of one entry of <c>SubscribeResponse.items</c> that holds these values.
    /// </summary>
    public ArraySegment<byte> Encode(Value[] values)
    {
        Span<int> sizes =
            values.Length <= 64 ? stackalloc int[values.Length] : new int[values.Length];
        var size = 0;
        for (var i = 0; i < values.Length; i++)
        {
            size = checked(size + FieldSize(sizes[i] = values[i].CalculateSize()));
        }

        var encoded = Reserve(FieldSize(size));
        var rest = WriteHead(encoded, ItemTag, size);
        for (var i = 0; i < values.Length; i++)
        {
            rest = WriteHead(rest, ValueTag, sizes[i]);
            values[i].WriteTo(rest[..sizes[i]]);
            rest = rest[sizes[i]..];
        }

        return encoded;
    }

    private static int FieldSize(int length) =>
        checked(1 + CodedOutputStream.ComputeLengthSize(length) + length);

    /// <summary>Writes a field's tag and length, and returns the room after them.</summary>
    private static Span<byte> WriteHead(Span<byte> bytes, byte tag, int length)
    {
        bytes[0] = tag;
        var next = 1;
        for (; length >= 0x80; length >>= 7)
        {
            bytes[next++] = (byte)(length | 0x80);
        }

        bytes[next] = (byte)length;
        return bytes[(next + 1)..];
    }

    /// <summary>Returns room in the current block. A large item gets an array of its own.</summary>
    private ArraySegment<byte> Reserve(int length)
    {
        if (length > BlockBytes / 4)
        {
            return new byte[length];
        }

        if (length > _block.Length - _used)
        {
            (_block, _used) = (new byte[BlockBytes], 0);
        }

        _used += length;
        return new(_block, _used - length, length);
    }
}
