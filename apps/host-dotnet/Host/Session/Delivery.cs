namespace Outrigger;

/// <summary>What a call's or an answer's values refer to, held from its arrival until they are converted.</summary>
internal sealed class Delivery
{
    private readonly Session _session;
    private readonly Callback[] _callbacks;
    private readonly Blobs? _blobs;
    private readonly LinkedListNode<Dictionary<ulong, uint>?> _hold;
    private Inbound? _inbound;

    public Delivery(Session session, Blobs? blobs, IList<uint> callbacks, uint call)
    {
        (_session, _blobs, _hold) = (session, blobs, session.Releases.Hold());
        Failure? excess = null;
        _callbacks = callbacks.Count == 0 ? [] : session.Callbacks.Mention(callbacks, call, out excess);
        Excess = excess ?? blobs?.Excess;
    }

    /// <summary>Set if the message passed a limit, and must be refused.</summary>
    public Failure? Excess { get; }

    public Inbound Open() => Excess is null ? _inbound = new Inbound(_session, _blobs) : throw new Refusal(Excess);

    /// <summary>Its handles have been looked up, or never will be.</summary>
    public void Close()
    {
        if (_hold.List is not null)
        {
            _session.Releases.Resume(_hold);
        }
    }

    /// <summary>The message is dealt with, so its callbacks and sinks live on only if their scope says so. Call this once.</summary>
    public void Finish()
    {
        Close();
        _inbound?.Sinks?.ForEach(sink => sink.Unpin());
        foreach (var callback in _callbacks)
        {
            _session.Callbacks.Unpin(callback);
        }
    }
}
