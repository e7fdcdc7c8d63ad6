namespace Outrigger;

/// <summary>A client's unanswered calls: admits each, and sends it to the thread that is to run it.</summary>
internal sealed class CallTable(Session session)
{
    private const int CleanUpBytes = 64;

    private readonly Lock _lock = new();
    private readonly Dictionary<uint, CallRunner> _unanswered = [];
    private ulong _queuedBytes;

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

    public void Accept(Call call, Blobs? blobs)
    {
        var delivery = new Delivery(session, blobs, call.Callbacks, call.Id);
        var runner = new CallRunner(session, call, delivery, (ulong)call.CalculateSize() + (blobs?.Size ?? 0));
        var within = call.Within == 0 ? null : session.Invocations.Find(call.Within);
        if ((delivery.Excess ?? Admit(call, runner, within is not null)) is { } failure)
        {
            delivery.Finish();
            session.Outbox.Send(new HostMessage { Result = new Result { Id = call.Id, Failure = failure } });
        }
        else if (within?.Post(runner) != true)
        {
            var beside = call.Operation <= Operation.Set && session.Library.Catalog.IsThreadSafe(call.Member);
            session.Scheduler.Post(runner, beside);
        }
    }

    public void Cancel(uint id) => Find(id)?.Cancel();

    /// <summary>The call that a callback belongs to: see <c>Invoke.call</c>.</summary>
    public CallRunner? InProgress(uint passer) =>
        CallRunner.InnermostOf(session) ?? Find(passer) ?? session.Scheduler.RunningFor(session);

    public void Answered(CallRunner runner)
    {
        lock (_lock)
        {
            _unanswered.Remove(runner.Id);
            _queuedBytes -= runner.Size;
        }
    }

    public void End()
    {
        CallRunner[] unanswered;
        lock (_lock)
        {
            unanswered = [.. _unanswered.Values];
        }

        Array.ForEach(unanswered, runner => runner.Cancel());
    }

    private CallRunner? Find(uint id)
    {
        lock (_lock)
        {
            return _unanswered.GetValueOrDefault(id);
        }
    }

    private Failure? Admit(Call call, CallRunner runner, bool withinCallback)
    {
        var limits = session.Limits;
        // What gives something back is let past the limit, as far as the client can have things to give.
        var cleansUp = call.Operation is Operation.Dispose or Operation.Unlisten && runner.Size <= CleanUpBytes;
        var mostCalls = limits.MaxQueuedCalls + (cleansUp ? (long)limits.MaxHandles : 0);
        lock (_lock)
        {
            var bytes = _queuedBytes + runner.Size;
            var failure = session.HasEnded || (session.Host.IsDraining && !withinCallback && !cleansUp)
                    ? Failures.Unavailable("The host is shutting down, and did not start this call.").Failure
                : _unanswered.Count >= mostCalls ? Failures.Limit("maxQueuedCalls", limits.MaxQueuedCalls, _unanswered.Count + 1)
                : bytes > limits.MaxQueuedBytes && !cleansUp ? Failures.Limit("maxQueuedBytes", limits.MaxQueuedBytes, bytes)
                : call.Id == 0 || !_unanswered.TryAdd(call.Id, runner) ? Failures.Invalid($"The call id {call.Id} is not free.").Failure
                : null;
            _queuedBytes = failure is null ? bytes : _queuedBytes;
            return failure;
        }
    }
}
