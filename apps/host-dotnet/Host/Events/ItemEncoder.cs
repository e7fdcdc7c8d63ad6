using Google.Protobuf;

namespace Outrigger;

/// <summary>Encodes items one after another into shared blocks, so that a long queue gives the collector few objects to keep.</summary>
internal sealed class ItemEncoder
{
    private const int BlockBytes = 8 << 10;
    private const byte ItemTag = (SubscribeResponse.ItemsFieldNumber << 3) | (int)WireFormat.WireType.LengthDelimited;

    private byte[] _block = [];
    private int _used;

    /// <summary>The item as one entry of <c>SubscribeResponse.items</c>.</summary>
    public ArraySegment<byte> Encode(V1.List item)
    {
        var size = item.CalculateSize();
        var header = 1 + CodedOutputStream.ComputeLengthSize(size);
        var encoded = Reserve(header + size);
        var bytes = encoded.AsSpan();
        bytes[0] = ItemTag;
        for (var i = 1; i < header; i++, size >>= 7)
        {
            bytes[i] = (byte)(i + 1 < header ? size | 0x80 : size);
        }

        item.WriteTo(bytes[header..]);
        return encoded;
    }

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
