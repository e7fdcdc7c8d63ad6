using System.Buffers;
using Google.Protobuf;

namespace Outrigger;

/// <summary>A <see cref="SubscribeResponse"/> whose items were encoded when they were raised, so that sending is only a copy.</summary>
internal sealed class ItemBatch
{
    private readonly List<ArraySegment<byte>> _runs = [];

    /// <summary>Its other fields.</summary>
    public SubscribeResponse Rest { get; } = new();

    public int ItemBytes { get; private set; }

    public int Size => ItemBytes + Rest.CalculateSize();

    /// <summary>The blobs that must be sent ahead of it.</summary>
    public List<ReadOnlyMemory<byte>>? Blobs { get; set; }

    public void Add(ArraySegment<byte> item)
    {
        ItemBytes += item.Count;
        if (_runs is [.., var last] && last.Array == item.Array && last.Offset + last.Count == item.Offset)
        {
            _runs[^1] = new(last.Array!, last.Offset, last.Count + item.Count);
        }
        else
        {
            _runs.Add(item);
        }
    }

    public void WriteTo(IBufferWriter<byte> writer)
    {
        _runs.ForEach(run => writer.Write(run));
        Rest.WriteTo(writer);
    }
}
