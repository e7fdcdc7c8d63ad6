namespace Outrigger;

/// <summary>One client's life, and all that ends with it.</summary>
internal sealed class Session
{
    private readonly TaskCompletionSource _released = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _ended;

    public Session(Sessions host, Library library, Outbox outbox)
    {
        (Host, Library, Outbox, Limits, Scheduler) = (host, library, outbox, host.Limits, host.Scheduler);
        Calls = new CallTable(this);
        Handles = new HandleTable(this);
        Releases = new Releases(Handles);
        Callbacks = new CallbackTable(this);
        Invocations = new Invocations(this);
        Subscriptions = new SubscriptionTable(this);
        Listenings = new Listenings(this);
    }

    /// <summary>A new GUID has 122 bits from the system's secure generator, and unlike that class needs no OpenSSL.</summary>
    public string Name { get; } = Guid.NewGuid().ToString("N");

    public Sessions Host { get; }

    public Library Library { get; }

    public Outbox Outbox { get; }

    public Limits Limits { get; }

    public Scheduler Scheduler { get; }

    public CallTable Calls { get; }

    public HandleTable Handles { get; }

    public Releases Releases { get; }

    public CallbackTable Callbacks { get; }

    public Invocations Invocations { get; }

    public SubscriptionTable Subscriptions { get; }

    public Listenings Listenings { get; }

    public bool HasEnded => Volatile.Read(ref _ended) == 1;

    /// <summary>Completes when it has ended, and what it owned has been released.</summary>
    public Task Released => _released.Task;

    /// <param name="failure">What its open subscriptions are told, if the client did not ask for this.</param>
    public void End(Failure? failure = null)
    {
        if (Interlocked.Exchange(ref _ended, 1) == 1)
        {
            return;
        }

        Calls.End();
        Callbacks.End();
        Invocations.End();
        Subscriptions.End(failure);
        Scheduler.Post(() => _ = Release());
    }

    private async Task Release()
    {
        Listenings.EndAll();
        List<Task> disposals = [];
        foreach (var owned in Handles.End())
        {
            Scheduler.Quietly(() => disposals.Add(Disposal.Start(owned)));
        }

        await Task.WhenAll(disposals).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        Host.Remove(this);
        _released.SetResult();
    }
}
