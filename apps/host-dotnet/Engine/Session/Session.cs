using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Events;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// The state of one connected client: its calls, handles, callbacks and subscriptions. It wires
/// those tables together, feeds them from its carrier, and releases them all when the client
/// leaves.
/// </summary>
internal sealed class Session : ICallbackSession
{
    private readonly TaskCompletionSource _released = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly ISessionHost _host;
    private readonly CallbackTable _callbacks;
    private readonly InvocationTable _invocations;
    private readonly EventRegistrations _registrations;
    private int _ended;

    public Session(ISessionHost host, ServedLibrary library, ICarrier carrier, string memoryName)
    {
        _host = host;
        Limits = host.Limits;
        Scheduler = host.Scheduler;
        Plans = library.Marshaller.Plans;
        SendQueue = new SendQueue(carrier);

        _invocations = new InvocationTable(SendQueue);
        _callbacks = new CallbackTable(this, _invocations);
        _registrations = new EventRegistrations(this, library.EventHub, _callbacks);
        Subscriptions = new SubscriptionTable(this, _registrations);

        var types = library.Marshaller.Types;
        var handles = new HandleTable(Limits.MaxHandles, types.OfHandle, Scheduler.Post);
        var facades = new FacadeFactory(_callbacks, Subscriptions, library.Implementations);
        Marshalling = new MarshallingContext(handles, types, Limits, facades);

        var operations = new MemberOperations(
            library.Marshaller,
            handles,
            _callbacks,
            Subscriptions,
            _registrations,
            Scheduler
        );
        Calls = new CallTable(this, host, library.Contract, operations, _invocations);
        var router = new MessageRouter(
            Marshalling,
            SendQueue,
            Calls,
            _callbacks,
            _invocations,
            Subscriptions
        );
        var folder = host.SharedMemory?.Accepts(memoryName) == true ? host.SharedMemory : null;
        Carriers = new SessionCarriers(carrier, SendQueue, router, folder, memoryName);
    }

    /// <summary>
    /// The secret by which a <c>Subscribe</c> stream names this session. A new GUID has 122 bits
    /// from the system's secure generator, and unlike <c>RandomNumberGenerator</c> it needs no
    /// OpenSSL.
    /// </summary>
    public string Name { get; } = Guid.NewGuid().ToString("N");

    public Limits Limits { get; }

    public Scheduler Scheduler { get; }

    public CallPlans Plans { get; }

    public SendQueue SendQueue { get; }

    public SessionCarriers Carriers { get; }

    public MarshallingContext Marshalling { get; }

    public CallTable Calls { get; }

    public SubscriptionTable Subscriptions { get; }

    public bool HasEnded => Volatile.Read(ref _ended) == 1;

    public bool OwnsCurrentCall => Calls.OwnsCurrentCall;

    /// <summary>Completes when the session has ended and what it owned has been released.</summary>
    public Task Released => _released.Task;

    public IActiveCall? FindCallInProgress(uint passedBy) => Calls.FindInProgress(passedBy);

    /// <summary>
    /// Cancels all that is in progress, and queues the release of the client's objects. If the
    /// client did not ask for this, its open subscriptions end with <paramref name="failure"/>.
    /// </summary>
    public void End(Failure? failure = null)
    {
        if (Interlocked.Exchange(ref _ended, 1) == 1)
        {
            return;
        }

        Calls.End();
        _callbacks.End();
        _invocations.End();
        Subscriptions.End(failure);
        Scheduler.Post(() => _ = Release());
    }

    /// <summary>
    /// Removes the client's event handlers and disposes its objects. Both run library code.
    /// </summary>
    private async Task Release()
    {
        _registrations.EndAll();
        List<Task> disposals = [];
        foreach (var owned in Marshalling.Handles.End())
        {
            Scheduler.RunAndLogErrors(() => disposals.Add(Disposal.Start(owned)));
        }

        await Task.WhenAll(disposals).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _host.Remove(Name);
        _released.SetResult();
    }
}
