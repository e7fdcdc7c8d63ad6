namespace Outrigger;

/// <summary>An event stream. Each call that the library makes of it becomes an item in its queue.</summary>
internal sealed class Subscription(Session session, Open settings) : Recipient(session.Library)
{
    public uint Id => settings.Id;

    public EventQueue Queue { get; } = new(settings);

    /// <summary>A stream reads it.</summary>
    public bool Claimed { get; set; }

    /// <summary>The client has removed it from the library. Its queue remains until its end is sent.</summary>
    public bool Forgotten { get; set; }

    /// <summary>Set if it was opened past the limit, and so may not be used.</summary>
    public Failure? Excess { get; set; }

    public override object? Receive(Plan plan, object?[] arguments)
    {
        if (Queue.IsSealed)
        {
            return plan.Nothing();
        }

        var outbound = new Outbound(session, snapshots: true);
        var item = new V1.List { Items = { Capacity = arguments.Length } };
        try
        {
            Invocation.WriteArguments(plan, arguments, outbound, item.Items);
            Queue.Add(item, outbound);
        }
        catch (Exception error)
        {
            // The library is not at fault, so the reader is told and the library is not.
            outbound.Abandon();
            Queue.Seal(failure: Failures.Of(error));
        }

        return plan.Nothing();
    }
}
