namespace Outrigger;

/// <summary>
/// One of a client's functions or implementations. Only calls in progress and the library hold it, so it lives for
/// exactly as long as something could call it.
/// </summary>
internal sealed class Callback(Session session, uint id) : Recipient(session.Library)
{
    ~Callback() => session.Callbacks.Drop(Registration);

    public uint Id => id;

    public CallbackTable.Registration Registration { get; } = new(id);

    /// <summary>The id of the last call that passed it.</summary>
    public uint Passer { get; set; }

    public bool IsLiveIn(Session other) => other == session && !Registration.Dropped;

    public override object? Receive(Plan plan, object?[] arguments) => Receive(plan, arguments, 0, Operation.Unspecified);

    /// <summary>Calls the client, and waits for its answer unless the plan returns a task.</summary>
    public object? Receive(Plan plan, object?[] arguments, uint member, Operation operation)
    {
        if (Registration.Dropped)
        {
            return Invocation.Unanswered(session, plan);
        }

        var invoke = new Invoke { Callback = id, Member = member, Operation = operation };
        var result = new Invocation(session, plan, arguments, session.Calls.InProgress(Passer)).Run(invoke);
        GC.KeepAlive(this);
        return result;
    }
}
