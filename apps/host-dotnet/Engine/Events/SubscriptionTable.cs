using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Events;

/// <summary>
/// The subscriptions of one client. Each is here from its <c>Open</c> message until its stream
/// ends.
/// </summary>
internal sealed class SubscriptionTable(ICallbackSession session, EventRegistrations registrations)
{
    private readonly Dictionary<uint, Sink> _open = [];

    // A stream may arrive before its Open message. It waits on this, which is completed and
    // replaced at each Open.
    private TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private uint _highestFinished;
    private bool _ended;

    public int Count
    {
        get
        {
            lock (_open)
            {
                return _open.Values.Count(sink => !sink.Removed);
            }
        }
    }

    /// <summary>Creates the subscription that an <c>Open</c> message describes.</summary>
    public void Open(Open settings)
    {
        var limit = session.Limits.MaxHandles;
        var sink = new Sink(session, settings);
        lock (_open)
        {
            if (
                settings.Id == 0
                || settings.Capacity == 0
                || !Enum.IsDefined(settings.Overflow)
                || !_open.TryAdd(settings.Id, sink)
            )
            {
                throw StatusException.Violation(
                    "A subscription needs a new id, a capacity and a known overflow policy."
                );
            }

            // A subscription beyond the limit is kept only to report the failure on its stream. A
            // client that piles up even those is disconnected.
            if (_open.Count > limit + (long)ushort.MaxValue)
            {
                throw StatusException.Violation(
                    $"The client has opened far more subscriptions than maxHandles ({limit})."
                );
            }

            if (_open.Count > limit && Count > limit)
            {
                sink.LimitFailure = Failures.Limit("maxHandles", limit, limit + 1.0);
                sink.Subscription.Seal(failure: sink.LimitFailure);
            }

            WakeReaders();
        }
    }

    public Sink? Find(uint id)
    {
        lock (_open)
        {
            return _open.GetValueOrDefault(id);
        }
    }

    /// <summary>
    /// Returns the sink for a call that passes it to the library. The stream may have ended while
    /// that call was queued. The call then gets a sink that discards everything.
    /// </summary>
    public Sink Require(uint id)
    {
        lock (_open)
        {
            if (_open.TryGetValue(id, out var sink))
            {
                return sink.LimitFailure is { } limitFailure
                    ? throw new FailureException(limitFailure.Clone())
                    : sink;
            }

            var finished =
                id != 0 && id <= _highestFinished
                    ? new Sink(session, new Open { Id = id })
                    : throw Failures.Invalid($"Subscription {id} is not open.");
            finished.Subscription.Seal();
            return finished;
        }
    }

    /// <summary>
    /// Waits for the subscription to be opened, and makes the caller its only reader. Returns null
    /// if it has a reader already, or the client has left.
    /// </summary>
    public async Task<Sink?> AcquireForReading(uint id, CancellationToken token)
    {
        while (true)
        {
            Task opened;
            lock (_open)
            {
                if (_open.TryGetValue(id, out var sink) || _ended)
                {
                    var free = sink is { HasReader: false };
                    sink?.HasReader = true;
                    return free ? sink : null;
                }

                opened = _opened.Task;
            }

            await opened.WaitAsync(token);
        }
    }

    /// <summary>Removes a subscription whose stream has reached its end or was cancelled.</summary>
    public void Finish(Sink sink)
    {
        sink.Subscription.Seal(discard: true);
        lock (_open)
        {
            _open.Remove(sink.Id);
            _highestFinished = Math.Max(_highestFinished, sink.Id);
        }

        session.Scheduler.Post(() => registrations.Remove(sink));
    }

    /// <summary>
    /// Ends every subscription, because the client has left. Queued items are still sent.
    /// </summary>
    public void End(Failure? failure)
    {
        lock (_open)
        {
            _ended = true;
            foreach (var sink in _open.Values)
            {
                sink.Subscription.Flush(failure);
            }

            WakeReaders();
        }
    }

    private void WakeReaders()
    {
        _opened.SetResult();
        _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
