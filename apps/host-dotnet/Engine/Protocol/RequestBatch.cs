using System.Buffers;
using Google.Protobuf;
using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// The messages of one <see cref="AttachRequest"/>, which are valid until it is disposed. A batch
/// that is a single chunk is held in a pooled buffer, because fresh memory for each chunk would
/// cost more than all its other handling.
/// </summary>
internal sealed class RequestBatch(IList<ClientMessage> messages, IMemoryOwner<byte>? buffer = null)
    : IDisposable
{
    private const int MinBytes = 64 << 10;
    private const int MaxHeaderBytes = 32;

    public IList<ClientMessage> Messages => messages;

    public static RequestBatch Read(ReadOnlySequence<byte> payload) =>
        (payload.Length is >= MinBytes and <= 2 * BatchSize.TargetBytes ? ReadChunk(payload) : null)
        ?? new RequestBatch(AttachRequest.Parser.ParseFrom(payload).Messages);

    public void Dispose() => buffer?.Dispose();

    /// <summary>
    /// Reads a batch that holds exactly one chunk. Returns null for any other batch.
    /// </summary>
    private static RequestBatch? ReadChunk(ReadOnlySequence<byte> payload)
    {
        using var header = new CodedInputStream(payload.Slice(0, MaxHeaderBytes).ToArray());
        bool Has(int field, WireFormat.WireType type) =>
            header.PeekTag() == WireFormat.MakeTag(field, type) && header.ReadTag() != 0;
        bool IsTheRest(int field) =>
            Has(field, WireFormat.WireType.LengthDelimited)
            && header.ReadLength() + header.Position == payload.Length;

        if (
            !IsTheRest(AttachRequest.MessagesFieldNumber)
            || !IsTheRest(ClientMessage.ChunkFieldNumber)
        )
        {
            return null;
        }

        var total = Has(Chunk.TotalFieldNumber, WireFormat.WireType.Varint)
            ? header.ReadUInt64()
            : 0;
        if (!IsTheRest(Chunk.DataFieldNumber))
        {
            return null;
        }

        var data = payload.Slice(header.Position);
        var buffer = MemoryPool<byte>.Shared.Rent((int)data.Length);
        data.CopyTo(buffer.Memory.Span);
        var chunk = new Chunk
        {
            Total = total,
            Data = UnsafeByteOperations.UnsafeWrap(buffer.Memory[..(int)data.Length]),
        };
        return new RequestBatch([new ClientMessage { Chunk = chunk }], buffer);
    }
}
