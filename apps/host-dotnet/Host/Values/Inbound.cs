using Google.Protobuf;

namespace Outrigger;

/// <summary>The state of one message while its values are converted for the library.</summary>
internal sealed class Inbound(Session session, Blobs? blobs)
{
    private uint _depth;

    public Session Session => session;

    /// <summary>Run in order after the call. Each gives the new content of a slot, or null if it has none.</summary>
    public List<Func<Outbound, Update?>>? WriteBacks { get; private set; }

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

    public Pieces ContentOf(Bulk bulk)
    {
        IReadOnlyList<ByteString> pieces = bulk.ContentCase != Bulk.ContentOneofCase.Blob ? [bulk.Data]
            : blobs?.Take(bulk.Blob) ?? throw Failures.Invalid($"Blob {bulk.Blob} was not sent, or was used already.");
        var content = new Pieces(pieces);
        var limit = Math.Min(session.Limits.MaxValueBytes, (ulong)Array.MaxLength);
        return (ulong)content.Length <= limit ? content : throw new Refusal(Failures.Limit("maxValueBytes", limit, content.Length));
    }

    /// <summary>The client's function or event stream that a value names.</summary>
    public Recipient RecipientOf(Value value) => value.KindCase switch
    {
        Kind.Callback => session.Callbacks.Require(value.Callback),
        Kind.Sink => session.Subscriptions.Require(value.Sink),
        _ => throw Failures.Mismatch("a function", Codec.Show(value)),
    };
}
