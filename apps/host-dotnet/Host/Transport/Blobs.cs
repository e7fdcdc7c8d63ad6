using Google.Protobuf;

namespace Outrigger;

/// <summary>
/// The blobs of one inbound message. Chunks are kept as they came, so a claimed size allocates nothing, and
/// they remain as the original that an array is compared with after the call.
/// </summary>
internal sealed class Blobs(Limits limits, ulong alreadyQueued)
{
    /// <summary>A larger bulk travels as a blob.</summary>
    public const int InlineBytes = 256 << 10;

    private const int MaxChunkBytes = 1 << 20;

    private readonly List<List<ByteString>> _blobs = [];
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

        _missing -= (ulong)chunk.Data.Length;
        if (Excess is null && !chunk.Data.IsEmpty)
        {
            _blobs[^1].Add(chunk.Data);
        }
    }

    public void RequireComplete()
    {
        if (_missing != 0)
        {
            throw Inbox.Violation("A message came in the middle of a blob.");
        }
    }

    /// <summary>Hands a blob over, once: otherwise a small message could have one large blob copied many times.</summary>
    public IReadOnlyList<ByteString>? Take(uint index)
    {
        if (index >= _blobs.Count || _blobs[(int)index] is not { Count: > 0 } pieces)
        {
            return null;
        }

        _blobs[(int)index] = [];
        return pieces;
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
            : null;
        if (Excess is null)
        {
            Size += total;
            _blobs.Add([]);
        }
        else
        {
            _blobs.Clear();
        }
    }
}
