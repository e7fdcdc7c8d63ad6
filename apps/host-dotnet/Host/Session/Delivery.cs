namespace Outrigger;

/// <summary>What a call's or an answer's values refer to, held from its arrival until they are converted.</summary>
internal sealed class Delivery
{
    private readonly Session _session;
    private readonly Blobs? _blobs;
    private readonly LinkedListNode<Dictionary<ulong, uint>?> _hold;

    public Delivery(Session session, Blobs? blobs, IList<uint> callbacks, uint call)
    {
        (_session, _blobs, _hold) = (session, blobs, session.Releases.Hold());
        Failure? excess = null;
        Callbacks = callbacks.Count == 0 ? [] : session.Callbacks.Mention(callbacks, call, out excess);
        Excess = excess ?? blobs?.Excess;
    }

    /// <summary>They live for at least as long as this does.</summary>
    public Callback[] Callbacks { get; }

    /// <summary>Set if the message passed a limit, and must be refused.</summary>
    public Failure? Excess { get; }

    public Inbound Open() => Excess is null ? new Inbound(_session, _blobs) : throw new Refusal(Excess);

    /// <summary>Its handles have been looked up, or never will be.</summary>
    public void Close()
    {
        if (_hold.List is not null)
        {
            _session.Releases.Resume(_hold);
        }
    }
}
