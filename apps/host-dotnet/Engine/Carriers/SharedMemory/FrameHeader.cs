using System.Buffers.Binary;
using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>The start of a frame: its kind, and the size of its content.</summary>
internal readonly record struct FrameHeader(FrameKind Kind, ulong Size)
{
    public const int Bytes = 8;

    private const int SizeBits = 56;

    public static FrameHeader Parse(ReadOnlySpan<byte> bytes)
    {
        var word = BinaryPrimitives.ReadUInt64LittleEndian(bytes);
        return new FrameHeader((FrameKind)(word >> SizeBits), word & ((1UL << SizeBits) - 1));
    }

    public void WriteTo(Span<byte> bytes) =>
        BinaryPrimitives.WriteUInt64LittleEndian(bytes, ((ulong)Kind << SizeBits) | Size);
}
