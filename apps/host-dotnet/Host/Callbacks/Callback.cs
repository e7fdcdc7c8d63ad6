namespace Outrigger;

/// <summary>
/// One of a client's functions or implementations. Only messages in progress and the library hold it, so it ends with
/// its scope or, at the latest, when nothing could call it.
/// </summary>
internal sealed class Callback(Session session, uint id) : Listener(session.Library)
{
    ~Callback() => session.Callbacks.Drop(Registration);

    public uint Id => id;

    public Registration Registration { get; } = new(id);

    /// <summary>The id of the last call that passed it.</summary>
    public uint Passer { get; set; }

    public bool IsLiveIn(Session other) => other == session && !Registration.Dropped;

    public override object? Receive(Plan plan, object?[] arguments) => Receive(plan, arguments, 0, Operation.Unspecified);

    /// <summary>Calls the client, and waits for its answer unless the plan returns a task.</summary>
    public object? Receive(Plan plan, object?[] arguments, uint member, Operation operation)
    {
        if (!session.Callbacks.PinForCall(this))
        {
            return Invocation.Unanswered(session, plan);
        }

        var invocation = new Invocation(session, plan, arguments, session.Calls.InProgress(Passer));
        bool sent;
        try
        {
            sent = invocation.Send(new Invoke { Callback = id, Member = member, Operation = operation });
        }
        finally
        {
            session.Callbacks.Unpin(this);
        }

        return sent ? invocation.Outcome() : Invocation.Unanswered(session, plan);
    }
}
