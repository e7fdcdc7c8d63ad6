namespace Outrigger;

/// <summary>An event stream. Each call that the library makes of it becomes an item in its queue.</summary>
internal sealed class Sink(Session session, Open settings) : Listener(session.Library)
{
    private volatile bool _kept;

    // The messages in progress that pass it, and one more for each call that it is owed as a callback that is called once.
    private int _pins;
    private int _owed;

    public uint Id => settings.Id;

    public Subscription Subscription { get; } = new(settings);

    /// <summary>A stream reads it.</summary>
    public bool Claimed { get; set; }

    /// <summary>The client has removed it from the library. Its queue remains until its end is sent.</summary>
    public bool Forgotten { get; set; }

    /// <summary>Set if it was opened past the limit, and so may not be used.</summary>
    public Failure? Excess { get; set; }

    /// <summary>Notes that a message passes it to the library with this scope. The message must unpin it.</summary>
    public void Lend(Scope scope)
    {
        Interlocked.Add(ref _pins, scope == Scope.Once ? 2 : 1);
        Interlocked.Add(ref _owed, scope == Scope.Once ? 1 : 0);
        _kept = _kept || scope is not (Scope.Call or Scope.Once);
    }

    /// <summary>The stream ends with its last scope.</summary>
    public void Unpin()
    {
        if (Interlocked.Decrement(ref _pins) == 0 && !_kept)
        {
            Subscription.Seal();
        }
    }

    public override object? Receive(Plan plan, object?[] arguments)
    {
        if (Subscription.IsSealed)
        {
            return plan.Nothing();
        }

        var outbound = new Outbound(session, snapshots: true);
        try
        {
            Subscription.Add(Invocation.WriteArguments(plan, arguments, outbound), outbound);
        }
        catch (Exception error)
        {
            // The library is not at fault, so the reader is told and the library is not.
            outbound.Abandon();
            Subscription.Seal(failure: Failures.Of(error));
        }

        if (_owed > 0 && Interlocked.Decrement(ref _owed) >= 0)
        {
            Unpin();
        }

        return plan.Nothing();
    }
}
