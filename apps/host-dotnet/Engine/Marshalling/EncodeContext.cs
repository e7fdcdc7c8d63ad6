using Google.Protobuf;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The state of one outgoing message, or one event item, while its values are encoded.
/// </summary>
internal sealed class EncodeContext(MarshallingContext marshalling, bool snapshots = false)
    : IOutgoingAttachments
{
    private const int ValueOverhead = 8;

    // Most messages have at most one handle, so the first is kept outside the list.
    private ulong _firstHandle;
    private List<ulong>? _otherHandles;
    private List<IPinned>? _callbacks;
    private long _size;
    private long _blobSize;
    private uint _depth;

    public IFacadeFactory Facades => marshalling.Facades;

    /// <summary>
    /// Whether event arguments are copied instead of getting handles, as they are in an event item.
    /// </summary>
    public bool Snapshots => snapshots;

    public List<ReadOnlyMemory<byte>>? Blobs { get; private set; }

    /// <summary>
    /// Whether it has handles, callbacks or blobs, and so is needed until its message is sent.
    /// </summary>
    public bool HoldsAnything => _firstHandle != 0 || _callbacks is not null || Blobs is not null;

    /// <summary>About how many bytes its values take, blobs included.</summary>
    public long Size => _size;

    public int InlineSize => (int)Math.Min(_size - _blobSize, int.MaxValue / 2);

    /// <summary>
    /// Goes one level deeper, into a container of this many items, within the limits.
    /// </summary>
    public void Enter(int items)
    {
        Measure((long)items * ValueOverhead);
        if (++_depth > marshalling.Limits.MaxDepth)
        {
            throw new FailureException(
                Failures.Limit("maxDepth", marshalling.Limits.MaxDepth, _depth)
            );
        }
    }

    public void Leave() => _depth--;

    /// <summary>Adds to the message's size, and fails if that exceeds the limit.</summary>
    public void Measure(long bytes)
    {
        _size += bytes;
        // Protobuf cannot write a message of 2 GiB, whatever the setting allows.
        var limit = Math.Min(
            marshalling.Limits.MaxValueBytes,
            (ulong)(_blobSize + Array.MaxLength)
        );
        if ((ulong)_size > limit)
        {
            throw new FailureException(Failures.Limit("maxValueBytes", limit, _size));
        }
    }

    /// <summary>
    /// Encodes a block of bytes. It copies them, since the library may change them before they are
    /// sent.
    /// </summary>
    public Value Bulk(Format format, ReadOnlySpan<byte> bytes)
    {
        var bulk = new Bulk { Format = format };
        if (bytes.Length <= BlobAssembler.InlineBytes)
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

    /// <summary>
    /// Encodes an object as its handle. An owned object is disposed when the client leaves.
    /// </summary>
    public Value Handle(object target, bool owned = false)
    {
        var value = marshalling.Handles.Send(target, owned);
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

    /// <summary>
    /// Encodes one of the client's own callbacks. The context keeps it alive, so that its drop
    /// cannot be sent ahead of this message.
    /// </summary>
    public Value Callback(IPinned callback)
    {
        (_callbacks ??= []).Add(callback);
        return new Value { Callback = callback.Id };
    }

    /// <summary>Takes back the handles of a message that will not be sent.</summary>
    public void Abandon()
    {
        marshalling.Handles.Release(_firstHandle, 1);
        _otherHandles?.ForEach(id => marshalling.Handles.Release(id, 1));
        (_firstHandle, _otherHandles) = (0, null);
    }
}
