namespace Outrigger;

/// <summary>The state of one message while its values are converted for the library.</summary>
internal sealed class Inbound(Session session, Blobs? blobs)
{
    private uint _depth;

    public Session Session => session;

    /// <summary>How long the callbacks in the value that is being read live.</summary>
    public Scope Scope { get; set; }

    /// <summary>Run in order after the call. Each gives the new content of a slot, or null if it has none.</summary>
    public List<Func<Outbound, Update?>>? WriteBacks { get; private set; }

    /// <summary>The sinks that it has pinned.</summary>
    public List<Sink>? Sinks { get; private set; }

    public void WriteBack(Func<Outbound, Update?> update, int? position = null)
    {
        WriteBacks ??= [];
        WriteBacks.Insert(position ?? WriteBacks.Count, update);
    }

    /// <summary>Starts on a container's content. A failure abandons the whole message, so it need not be undone.</summary>
    public void Enter()
    {
        if (++_depth > session.Limits.MaxDepth)
        {
            throw new Refusal(Failures.Limit("maxDepth", session.Limits.MaxDepth, _depth));
        }
    }

    public void Leave() => _depth--;

    /// <summary>A bulk's bytes. A blob's are a whole array that nothing else refers to.</summary>
    public ReadOnlyMemory<byte> ContentOf(Bulk bulk)
    {
        var content = bulk.ContentCase != Bulk.ContentOneofCase.Blob ? bulk.Data.Memory
            : blobs?.Take(bulk.Blob) ?? throw Failures.Invalid($"Blob {bulk.Blob} was not sent, or was used already.");
        var limit = session.Limits.MaxValueBytes;
        return (ulong)content.Length <= limit ? content : throw new Refusal(Failures.Limit("maxValueBytes", limit, content.Length));
    }

    public Callback CallbackOf(uint id) => session.Callbacks.Lend(id, Scope);

    /// <summary>The client's function or event stream that a value names.</summary>
    public Listener ListenerOf(Value value) => value.KindCase switch
    {
        Kind.Callback => CallbackOf(value.Callback),
        Kind.Sink => SinkOf(value.Sink),
        _ => throw Failures.Mismatch("a function", Codec.Show(value)),
    };

    private Sink SinkOf(uint id)
    {
        var sink = session.Subscriptions.Require(id);
        sink.Lend(Scope);
        (Sinks ??= []).Add(sink);
        return sink;
    }
}
