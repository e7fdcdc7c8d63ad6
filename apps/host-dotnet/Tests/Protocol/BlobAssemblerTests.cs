using Google.Protobuf;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Tests.Protocol;

/// <summary>
/// Tests that blobs survive being cut into chunks, and that bad chunks and excess are refused.
/// </summary>
public sealed class BlobAssemblerTests
{
    private static readonly Limits Limits = new()
    {
        MaxValueBytes = 1 << 22,
        MaxQueuedBytes = 1 << 23,
    };

    [Theory]
    [InlineData(1)]
    [InlineData(BlobAssembler.InlineBytes)]
    [InlineData((3 * BlobAssembler.InlineBytes) + 1)]
    public void ASplitBlobIsAssembledAndCanBeTakenOnce(int length)
    {
        var blob = new byte[length];
        new Random(length).NextBytes(blob);
        var assembler = new BlobAssembler(Limits, alreadyQueued: 0);
        foreach (var chunk in BlobAssembler.Split(blob))
        {
            assembler.Add(chunk);
        }

        assembler.RequireComplete();
        Assert.Equal(blob, assembler.Take(0));
        Assert.Null(assembler.Take(0));
    }

    [Fact]
    public void ChunksOutOfSequenceBreakTheProtocol()
    {
        var assembler = new BlobAssembler(Limits, alreadyQueued: 0);
        Assert.Throws<StatusException>(() => assembler.Add(ChunkOf(total: 0, length: 1)));

        assembler.Add(ChunkOf(total: 4, length: 2));
        Assert.Throws<StatusException>(assembler.RequireComplete);
        Assert.Throws<StatusException>(() => assembler.Add(ChunkOf(total: 4, length: 2)));
        Assert.Throws<StatusException>(() => assembler.Add(ChunkOf(total: 0, length: 3)));
    }

    [Theory]
    [InlineData(1 << 22, 0, "maxValueBytes")]
    [InlineData(1, (1 << 23) - 1, "maxQueuedBytes")]
    public void ExceedingALimitDiscardsAllTheBlobs(
        ulong secondBlob,
        ulong alreadyQueued,
        string option
    )
    {
        var assembler = new BlobAssembler(Limits, alreadyQueued);
        assembler.Add(ChunkOf(total: 1, length: 1));
        Assert.Null(assembler.LimitFailure);

        assembler.Add(ChunkOf(secondBlob, length: 1));
        Assert.Equal(option, assembler.LimitFailure?.Option);
        Assert.Null(assembler.Take(0));
    }

    private static Chunk ChunkOf(ulong total, int length) =>
        new() { Total = total, Data = ByteString.CopyFrom(new byte[length]) };
}
