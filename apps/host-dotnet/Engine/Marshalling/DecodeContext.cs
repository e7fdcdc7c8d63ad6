using Outrigger.Engine.Library;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>The state of one incoming message while its values are decoded.</summary>
internal sealed class DecodeContext(MarshallingContext marshalling, BlobAssembler? blobs)
{
    private uint _depth;

    public MarshallingContext Marshalling => marshalling;

    public HandleTable Handles => marshalling.Handles;

    public TypeMap Types => marshalling.Types;

    public IFacadeFactory Facades => marshalling.Facades;

    /// <summary>How long the callbacks live that are in the value being decoded.</summary>
    public Scope Scope { get; set; }

    /// <summary>
    /// The functions to run, in order, after the call. Each returns the new content of a slot, or
    /// null if there is nothing to send back.
    /// </summary>
    public List<Func<EncodeContext, Update?>>? WriteBacks { get; private set; }

    /// <summary>The sinks that the message has pinned.</summary>
    public List<IPinned>? Sinks { get; private set; }

    /// <summary>
    /// Whether the value being decoded is a block that the library cannot keep after the call.
    /// </summary>
    public bool IsLent { get; set; }

    /// <summary>The blobs of such values. Their memory can be used again after the call.</summary>
    public List<byte[]>? LentBlobs { get; private set; }

    /// <summary>Adds a function to run after the call, last or at the given position.</summary>
    public void WriteBack(Func<EncodeContext, Update?> update, int? position = null)
    {
        WriteBacks ??= [];
        WriteBacks.Insert(position ?? WriteBacks.Count, update);
    }

    /// <summary>
    /// Goes one level deeper, within the depth limit. A failure abandons the whole message, so
    /// <see cref="Leave"/> need not be called after one.
    /// </summary>
    public void Enter()
    {
        if (++_depth > marshalling.Limits.MaxDepth)
        {
            throw new FailureException(
                Failures.Limit("maxDepth", marshalling.Limits.MaxDepth, _depth)
            );
        }
    }

    public void Leave() => _depth--;

    /// <summary>
    /// Returns a bulk value's bytes. Those of a blob are a whole array that nothing else refers to.
    /// </summary>
    public ReadOnlyMemory<byte> ContentOf(Bulk bulk)
    {
        var content =
            bulk.ContentCase == Bulk.ContentOneofCase.Blob ? TakeBlob(bulk.Blob) : bulk.Data.Memory;
        var limit = marshalling.Limits.MaxValueBytes;
        return (ulong)content.Length <= limit
            ? content
            : throw new FailureException(Failures.Limit("maxValueBytes", limit, content.Length));
    }

    /// <summary>Returns the callback or the sink that a value names.</summary>
    public IListener ListenerOf(Value value) =>
        value.KindCase switch
        {
            Kind.Callback => Facades.LendCallback(value.Callback, Scope),
            Kind.Sink => SinkOf(value.Sink),
            _ => throw Failures.Mismatch("a function", WireValues.Describe(value)),
        };

    private byte[] TakeBlob(uint index)
    {
        var blob = blobs?.Take(index)
            ?? throw Failures.Invalid($"Blob {index} was not sent, or was used already.");
        if (IsLent)
        {
            (LentBlobs ??= []).Add(blob);
        }

        return blob;
    }

    private IPinned SinkOf(uint id)
    {
        var sink = Facades.LendSink(id, Scope);
        (Sinks ??= []).Add(sink);
        return sink;
    }
}
