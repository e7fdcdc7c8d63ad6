using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Library;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// The unanswered calls of one client. It checks each new call against the limits, and queues it
/// for the thread that is to run it.
/// </summary>
internal sealed class CallTable
{
    /// <summary>The greatest size of a call that counts as clean-up.</summary>
    private const int CleanUpBytes = 64;

    private readonly Lock _lock = new();
    private readonly Dictionary<uint, CallRunner> _unanswered = [];
    private readonly ICallbackSession _session;
    private readonly ISessionHost _host;
    private readonly ContractIndex _contract;
    private readonly InvocationTable _invocations;
    private readonly CallEnvironment _environment;
    private ulong _queuedBytes;

    public CallTable(
        ICallbackSession session,
        ISessionHost host,
        ContractIndex contract,
        MemberOperations operations,
        InvocationTable invocations
    )
    {
        _session = session;
        _host = host;
        _contract = contract;
        _invocations = invocations;
        _environment = new CallEnvironment(
            operations,
            session.Marshalling,
            host.Scheduler,
            host.Journal,
            session.SendQueue,
            new LinkTable(),
            new Detour(session, invocations),
            Remove
        );
    }

    /// <summary>Whether the innermost call on this thread is one of this client's.</summary>
    public bool OwnsCurrentCall => ReferenceEquals(CallRunner.Current?.Owner, _environment);

    public ulong QueuedBytes => Volatile.Read(ref _queuedBytes);

    public bool IsEmpty
    {
        get
        {
            lock (_lock)
            {
                return _unanswered.Count == 0;
            }
        }
    }

    /// <summary>
    /// Queues a call, or answers it with a failure. A call that was made within a callback goes to
    /// the thread that is waiting for that callback.
    /// </summary>
    public void Accept(Call call, Attachments attachments)
    {
        _environment.Links.Forget(call.Id);
        var size = (ulong)call.CalculateSize() + attachments.BlobBytes;
        var runner = new CallRunner(_environment, call, attachments, size);
        var within = call.Within == 0 ? null : _invocations.Find(call.Within);
        if ((attachments.LimitFailure ?? Admit(call, runner, within is not null)) is { } failure)
        {
            attachments.Finish();
            _environment.SendQueue.Send(
                new HostMessage
                {
                    Result = new Result { Id = call.Id, Failure = failure },
                }
            );
        }
        else if (within?.Post(runner) != true)
        {
            var threadSafe = call.Operation <= Operation.Set && _contract.IsThreadSafe(call.Member);
            _environment.Scheduler.Post(runner, threadSafe);
        }
    }

    public void Cancel(uint id) => Find(id)?.Cancel();

    /// <summary>
    /// Returns the call that an invocation of a callback belongs to: see <c>Invoke.call</c>.
    /// </summary>
    public CallRunner? FindInProgress(uint passedBy) =>
        CallRunner.InnermostOf(_environment)
        ?? Find(passedBy)
        ?? _host.Scheduler.FindRunning(_environment) as CallRunner;

    /// <summary>Cancels every call, because the client has left.</summary>
    public void End()
    {
        CallRunner[] unanswered;
        lock (_lock)
        {
            unanswered = [.. _unanswered.Values];
        }

        Array.ForEach(unanswered, runner => runner.Cancel());
    }

    private void Remove(uint id, ulong size)
    {
        lock (_lock)
        {
            _unanswered.Remove(id);
            _queuedBytes -= size;
        }
    }

    private CallRunner? Find(uint id)
    {
        lock (_lock)
        {
            return _unanswered.GetValueOrDefault(id);
        }
    }

    /// <summary>Registers the call, or returns the reason why it may not run.</summary>
    private Failure? Admit(Call call, CallRunner runner, bool withinCallback)
    {
        var limits = _environment.Marshalling.Limits;
        // A call that frees something may exceed the limits. The allowance is one such call for
        // each handle that the client can have.
        var cleansUp =
            call.Operation is Operation.Dispose or Operation.Unlisten
            && runner.Size <= CleanUpBytes;
        var maxCalls = limits.MaxQueuedCalls + (cleansUp ? (long)limits.MaxHandles : 0);
        lock (_lock)
        {
            if (_session.HasEnded || (_host.IsDraining && !withinCallback && !cleansUp))
            {
                return Failures
                    .Unavailable("The host is shutting down, and did not start this call.")
                    .Failure;
            }

            if (_unanswered.Count >= maxCalls)
            {
                return Failures.Limit(
                    "maxQueuedCalls",
                    limits.MaxQueuedCalls,
                    _unanswered.Count + 1
                );
            }

            var bytes = _queuedBytes + runner.Size;
            if (bytes > limits.MaxQueuedBytes && !cleansUp)
            {
                return Failures.Limit("maxQueuedBytes", limits.MaxQueuedBytes, bytes);
            }

            if (call.Id == 0 || !_unanswered.TryAdd(call.Id, runner))
            {
                return Failures.Invalid($"The call id {call.Id} is not free.").Failure;
            }

            _queuedBytes = bytes;
            return null;
        }
    }
}
