using Google.Protobuf;

namespace Outrigger;

/// <summary>The state of one message, or one event item, while the library's values are converted for the client.</summary>
internal sealed class Outbound(Session session, bool snapshots = false)
{
    private const int ValueOverhead = 8;

    // Most messages have one handle at most, which then needs no list.
    private ulong _firstHandle;
    private List<ulong>? _otherHandles;
    private List<Callback>? _callbacks;
    private long _size;
    private long _blobSize;
    private uint _depth;

    public Session Session => session;

    /// <summary>It is an event item, in which event arguments are copied.</summary>
    public bool Snapshots => snapshots;

    public List<ReadOnlyMemory<byte>>? Blobs { get; private set; }

    /// <summary>It has handles, callbacks or blobs, and so is needed until its message is sent.</summary>
    public bool HoldsAnything => _firstHandle != 0 || _callbacks is not null || Blobs is not null;

    /// <summary>About how many bytes its values take, with their blobs.</summary>
    public long Size => _size;

    public int InlineSize => (int)Math.Min(_size - _blobSize, int.MaxValue / 2);

    public void Enter(int items)
    {
        Measure((long)items * ValueOverhead);
        if (++_depth > session.Limits.MaxDepth)
        {
            throw new Refusal(Failures.Limit("maxDepth", session.Limits.MaxDepth, _depth));
        }
    }

    public void Leave() => _depth--;

    public void Measure(long bytes)
    {
        _size += bytes;
        // Protobuf cannot write a message of 2 GiB, whatever the setting allows.
        var limit = Math.Min(session.Limits.MaxValueBytes, (ulong)(_blobSize + Array.MaxLength));
        if ((ulong)_size > limit)
        {
            throw new Refusal(Failures.Limit("maxValueBytes", limit, _size));
        }
    }

    /// <summary>Copies the bytes, since the library may change them before they are sent.</summary>
    public Value Bulk(Format format, ReadOnlySpan<byte> bytes)
    {
        var bulk = new Bulk { Format = format };
        if (bytes.Length <= Outrigger.Blobs.InlineBytes)
        {
            Measure(bytes.Length);
            bulk.Data = ByteString.CopyFrom(bytes);
            return new Value { Bulk = bulk };
        }

        _blobSize += bytes.Length;
        Measure(bytes.Length);
        var copy = Buffers.Allocate(bytes.Length);
        bytes.CopyTo(copy);
        Blobs ??= [];
        bulk.Blob = (uint)Blobs.Count;
        Blobs.Add(copy);
        return new Value { Bulk = bulk };
    }

    /// <summary>Counts a send of the object's handle. An owned object is disposed when the client leaves.</summary>
    public Value Handle(object target, bool owned = false)
    {
        var value = session.Handles.Send(target, owned);
        if (_firstHandle == 0)
        {
            _firstHandle = value.Handle.Id;
        }
        else
        {
            (_otherHandles ??= []).Add(value.Handle.Id);
        }

        return value;
    }

    /// <summary>One of the client's own. It is held, so that its drop cannot be sent ahead of this message.</summary>
    public Value Callback(Callback callback)
    {
        (_callbacks ??= []).Add(callback);
        return new Value { Callback = callback.Id };
    }

    /// <summary>Takes back the handles of a message that will not be sent.</summary>
    public void Abandon()
    {
        session.Handles.Release(_firstHandle, 1);
        _otherHandles?.ForEach(id => session.Handles.Release(id, 1));
        (_firstHandle, _otherHandles) = (0, null);
    }
}
