using Google.Protobuf;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// Puts the blobs of one incoming message together from their parts. A blob's memory is allocated
/// when it begins, but is not touched until the data arrives.
/// </summary>
internal sealed class BlobAssembler(Limits limits, ulong alreadyQueued)
{
    /// <summary>A block of bytes that is larger than this travels as a blob.</summary>
    public const int InlineBytes = 256 << 10;

    private const int MaxChunkBytes = 1 << 20;

    // A client that sends only large values as blobs never comes near this number. The limit exists
    // because tiny blobs would cost more memory than the byte limits count.
    private const int MaxBlobs = 1 << 20;

    private readonly List<byte[]?> _blobs = [];

    /// <summary>How many bytes of the current blob have yet to arrive.</summary>
    private ulong _missing;

    public ulong Size { get; private set; }

    /// <summary>
    /// Set once the blobs pass a limit. They are then discarded, and their message is refused.
    /// </summary>
    public Failure? LimitFailure { get; private set; }

    /// <summary>
    /// Cuts an outgoing blob into chunks, without copying. The first chunk gives the total size.
    /// </summary>
    public static IEnumerable<Chunk> Split(ReadOnlyMemory<byte> blob)
    {
        for (long start = 0; start < blob.Length; start += InlineBytes)
        {
            var piece = blob.Slice((int)start, (int)Math.Min(InlineBytes, blob.Length - start));
            yield return new Chunk
            {
                Total = start == 0 ? (ulong)blob.Length : 0,
                Data = UnsafeByteOperations.UnsafeWrap(piece),
            };
        }
    }

    /// <summary>
    /// Adds the next chunk. One that is out of sequence or too large ends the stream.
    /// </summary>
    public void Add(Chunk chunk)
    {
        if (chunk.Total != 0)
        {
            Begin(chunk.Total);
        }
        else if (_missing == 0)
        {
            throw StatusException.Violation("A chunk belongs to no blob.");
        }

        if (chunk.Data.Length > MaxChunkBytes || (ulong)chunk.Data.Length > _missing)
        {
            throw StatusException.Violation(
                "A chunk is larger than 1 MiB, or than the rest of its blob."
            );
        }

        Continue(chunk.Data.Span);
    }

    /// <summary>Starts the next blob, which has this size.</summary>
    public void Begin(ulong total)
    {
        if (_missing != 0)
        {
            throw StatusException.Violation("A blob began before the last one was complete.");
        }

        _missing = total;
        if (LimitFailure is not null)
        {
            return;
        }

        LimitFailure = CheckLimits(total) ?? Allocate((int)total);
        if (LimitFailure is not null)
        {
            _blobs.Clear();
        }
    }

    /// <summary>Copies the next part of the current blob, which must have room for it.</summary>
    public void Continue(ReadOnlySpan<byte> part)
    {
        if (LimitFailure is null)
        {
            part.CopyTo(_blobs[^1].AsSpan(^(int)_missing));
        }

        _missing -= (ulong)part.Length;
    }

    /// <summary>Ends the stream if the last blob is still missing bytes.</summary>
    public void RequireComplete()
    {
        if (_missing != 0)
        {
            throw StatusException.Violation("A message came in the middle of a blob.");
        }
    }

    /// <summary>
    /// Hands a blob over, or returns null. Each can be taken only once, because otherwise a small
    /// message could have one large blob copied many times.
    /// </summary>
    public byte[]? Take(uint index)
    {
        if (index >= _blobs.Count || _blobs[(int)index] is not { } blob)
        {
            return null;
        }

        _blobs[(int)index] = null;
        return blob;
    }

    private Failure? CheckLimits(ulong total)
    {
        var size = (double)Size + total;
        if (size > limits.MaxValueBytes)
        {
            return Failures.Limit("maxValueBytes", limits.MaxValueBytes, size);
        }

        if (size + alreadyQueued > limits.MaxQueuedBytes)
        {
            return Failures.Limit("maxQueuedBytes", limits.MaxQueuedBytes, size + alreadyQueued);
        }

        if (total > (ulong)Array.MaxLength)
        {
            return Failures.Limit("maxValueBytes", Array.MaxLength, total);
        }

        return _blobs.Count == MaxBlobs
            ? Failures.Invalid($"A message may have at most {MaxBlobs} blobs.").Failure
            : null;
    }

    private Failure? Allocate(int total)
    {
        try
        {
            _blobs.Add(Buffers.Allocate(total));
            Size += (ulong)total;
            return null;
        }
        catch (OutOfMemoryException)
        {
            return Failures
                .Unavailable($"The host has no memory for a value of {total} bytes.")
                .Failure;
        }
    }
}
