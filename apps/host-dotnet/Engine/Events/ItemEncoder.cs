using Google.Protobuf;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Events;

/// <summary>
/// Encodes event items one after another into shared blocks, so that a long queue is only a few
/// objects for the garbage collector.
/// </summary>
internal sealed class ItemEncoder
{
    private const int BlockBytes = 8 << 10;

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
            size = checked(size + Fields.SizeOf(sizes[i] = values[i].CalculateSize()));
        }

        var encoded = Reserve(Fields.SizeOf(size));
        var rest = Fields.WriteHead(encoded, SubscribeResponse.ItemsFieldNumber, size);
        for (var i = 0; i < values.Length; i++)
        {
            rest = Fields.WriteHead(rest, V1.List.ItemsFieldNumber, sizes[i]);
            values[i].WriteTo(rest[..sizes[i]]);
            rest = rest[sizes[i]..];
        }

        return encoded;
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
