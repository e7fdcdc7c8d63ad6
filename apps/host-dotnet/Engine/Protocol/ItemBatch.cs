using System.Buffers;
using Google.Protobuf;
using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// A <see cref="SubscribeResponse"/> whose items were encoded when their events were raised, so
/// that sending it is only a copy.
/// </summary>
internal sealed class ItemBatch
{
    private readonly List<ArraySegment<byte>> _runs = [];

    /// <summary>The response's fields other than its items.</summary>
    public SubscribeResponse Rest { get; } = new();

    public int ItemBytes { get; private set; }

    public int Size => ItemBytes + Rest.CalculateSize();

    /// <summary>The blobs that must be sent ahead of the response.</summary>
    public List<ReadOnlyMemory<byte>>? Blobs { get; set; }

    /// <summary>
    /// Adds an encoded item. Items that are adjacent in memory are merged, to be copied at once.
    /// </summary>
    public void Add(ArraySegment<byte> item)
    {
        ItemBytes += item.Count;
        if (
            _runs is [.., var last]
            && last.Array == item.Array
            && last.Offset + last.Count == item.Offset
        )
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
