using System.Buffers;
using Google.Protobuf;

namespace Outrigger;

/// <summary>
/// An <see cref="AttachRequest"/>, valid until it is disposed. One that is a single chunk is held in a reused buffer,
/// since fresh memory for each would cost more than the rest of its journey.
/// </summary>
internal sealed class RequestBatch(IList<ClientMessage> messages, IMemoryOwner<byte>? buffer = null) : IDisposable
{
    private const int LeastBytes = 64 << 10;
    private const int LongestHeader = 32;

    public IList<ClientMessage> Messages => messages;

    public static RequestBatch Read(ReadOnlySequence<byte> payload) =>
        (payload.Length is >= LeastBytes and <= 2 * Outbox.BatchBytes ? ReadChunk(payload) : null)
        ?? new RequestBatch(AttachRequest.Parser.ParseFrom(payload).Messages);

    public void Dispose() => buffer?.Dispose();

    /// <summary>Null if the batch is anything else.</summary>
    private static RequestBatch? ReadChunk(ReadOnlySequence<byte> payload)
    {
        using var header = new CodedInputStream(payload.Slice(0, LongestHeader).ToArray());
        bool Has(int field, WireFormat.WireType type) => header.PeekTag() == WireFormat.MakeTag(field, type) && header.ReadTag() != 0;
        bool IsTheRest(int field) =>
            Has(field, WireFormat.WireType.LengthDelimited) && header.ReadLength() + header.Position == payload.Length;

        if (!IsTheRest(AttachRequest.MessagesFieldNumber) || !IsTheRest(ClientMessage.ChunkFieldNumber))
        {
            return null;
        }

        var total = Has(Chunk.TotalFieldNumber, WireFormat.WireType.Varint) ? header.ReadUInt64() : 0;
        if (!IsTheRest(Chunk.DataFieldNumber))
        {
            return null;
        }

        var data = payload.Slice(header.Position);
        var buffer = MemoryPool<byte>.Shared.Rent((int)data.Length);
        data.CopyTo(buffer.Memory.Span);
        var chunk = new Chunk { Total = total, Data = UnsafeByteOperations.UnsafeWrap(buffer.Memory[..(int)data.Length]) };
        return new RequestBatch([new ClientMessage { Chunk = chunk }], buffer);
    }
}
