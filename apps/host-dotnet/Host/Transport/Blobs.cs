using Google.Protobuf;

namespace Outrigger;

/// <summary>The blobs of one inbound message. Each is put together as its chunks come, in memory that is untouched until then.</summary>
internal sealed class Blobs(Limits limits, ulong alreadyQueued)
{
    /// <summary>A larger bulk travels as a blob.</summary>
    public const int InlineBytes = 256 << 10;

    private const int MaxChunkBytes = 1 << 20;

    // Far more than fit in a message if each is as large as it should be. Tiny ones would cost more than they count for.
    private const int MaxBlobs = 1 << 20;

    private readonly List<byte[]?> _blobs = [];
    private ulong _missing;

    public ulong Size { get; private set; }

    /// <summary>Set once the blobs pass a limit. They are then discarded, and their message is refused.</summary>
    public Failure? Excess { get; private set; }

    public static IEnumerable<Chunk> Split(ReadOnlyMemory<byte> blob)
    {
        for (long start = 0; start < blob.Length; start += InlineBytes)
        {
            var piece = blob.Slice((int)start, (int)Math.Min(InlineBytes, blob.Length - start));
            yield return new Chunk { Total = start == 0 ? (ulong)blob.Length : 0, Data = UnsafeByteOperations.UnsafeWrap(piece) };
        }
    }

    public void Add(Chunk chunk)
    {
        if (chunk.Total != 0 == (_missing != 0))
        {
            throw Inbox.Violation(_missing == 0 ? "A chunk belongs to no blob." : "A blob began before the last one was complete.");
        }

        if (chunk.Total != 0)
        {
            Begin(chunk.Total);
        }

        if (chunk.Data.Length > MaxChunkBytes || (ulong)chunk.Data.Length > _missing)
        {
            throw Inbox.Violation("A chunk is larger than 1 MiB, or than the rest of its blob.");
        }

        if (Excess is null)
        {
            chunk.Data.Span.CopyTo(_blobs[^1].AsSpan(^(int)_missing));
        }

        _missing -= (ulong)chunk.Data.Length;
    }

    public void RequireComplete()
    {
        if (_missing != 0)
        {
            throw Inbox.Violation("A message came in the middle of a blob.");
        }
    }

    /// <summary>Hands a blob over, once: otherwise a small message could have one large blob copied many times.</summary>
    public byte[]? Take(uint index)
    {
        if (index >= _blobs.Count || _blobs[(int)index] is not { } blob)
        {
            return null;
        }

        _blobs[(int)index] = null;
        return blob;
    }

    private void Begin(ulong total)
    {
        _missing = total;
        if (Excess is not null)
        {
            return;
        }

        var size = (double)Size + total;
        Excess = size > limits.MaxValueBytes ? Failures.Limit("maxValueBytes", limits.MaxValueBytes, size)
            : size + alreadyQueued > limits.MaxQueuedBytes ? Failures.Limit("maxQueuedBytes", limits.MaxQueuedBytes, size + alreadyQueued)
            : total > (ulong)Array.MaxLength ? Failures.Limit("maxValueBytes", Array.MaxLength, total)
            : _blobs.Count == MaxBlobs ? Failures.Invalid($"A message may have at most {MaxBlobs} blobs.").Failure
            : Allocate((int)total);
        if (Excess is not null)
        {
            _blobs.Clear();
        }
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
            return Failures.Unavailable($"The host has no memory for a value of {total} bytes.").Failure;
        }
    }
}
