namespace Outrigger;

/// <summary>A client's subscriptions, each from its <c>Open</c> until its stream is over.</summary>
internal sealed class Subscriptions(Session session)
{
    private readonly Dictionary<uint, Subscription> _open = [];

    // Completed and replaced at each Open, for the streams that overtook theirs.
    private TaskCompletionSource _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private uint _highestFinished;
    private bool _ended;

    public int Count
    {
        get
        {
            lock (_open)
            {
                return _open.Values.Count(subscription => !subscription.Forgotten);
            }
        }
    }

    public void Open(Open settings)
    {
        var limit = session.Limits.MaxHandles;
        var subscription = new Subscription(session, settings);
        lock (_open)
        {
            if (settings.Id == 0 || settings.Capacity == 0 || !Enum.IsDefined(settings.Overflow) || !_open.TryAdd(settings.Id, subscription))
            {
                throw Inbox.Violation("A subscription needs a new id, a capacity and a known overflow policy.");
            }

            // One past the limit only carries the refusal to its stream. A client that collects even those is ended.
            if (_open.Count > limit + (long)ushort.MaxValue)
            {
                throw Inbox.Violation($"The client has opened far more subscriptions than maxHandles ({limit}).");
            }

            if (_open.Count > limit && Count > limit)
            {
                subscription.Queue.Seal(failure: subscription.Excess = Failures.Limit("maxHandles", limit, limit + 1.0));
            }

            WakeClaims();
        }
    }

    public Subscription? Find(uint id)
    {
        lock (_open)
        {
            return _open.GetValueOrDefault(id);
        }
    }

    /// <summary>
    /// For a call that passes it to the library. That call may have been queued while the stream ended, and then gets
    /// one that takes nothing.
    /// </summary>
    public Subscription Require(uint id)
    {
        lock (_open)
        {
            if (_open.TryGetValue(id, out var subscription))
            {
                return subscription.Excess is { } excess ? throw new Refusal(excess.Clone()) : subscription;
            }

            var over = id != 0 && id <= _highestFinished
                ? new Subscription(session, new Open { Id = id })
                : throw Failures.Invalid($"Subscription {id} is not open.");
            over.Queue.Seal();
            return over;
        }
    }

    /// <summary>Waits for the subscription to be opened. Null if it has a stream already, or the client has left.</summary>
    public async Task<Subscription?> Claim(uint id, CancellationToken token)
    {
        while (true)
        {
            Task opened;
            lock (_open)
            {
                if (_open.TryGetValue(id, out var subscription) || _ended)
                {
                    var free = subscription is { Claimed: false };
                    subscription?.Claimed = true;
                    return free ? subscription : null;
                }

                opened = _opened.Task;
            }

            await opened.WaitAsync(token);
        }
    }

    /// <summary>Its stream is over, at its end or because the client cancelled it.</summary>
    public void Finish(Subscription subscription)
    {
        subscription.Queue.Seal(discard: true);
        lock (_open)
        {
            _open.Remove(subscription.Id);
            _highestFinished = Math.Max(_highestFinished, subscription.Id);
        }

        session.Scheduler.Post(() => session.Listeners.Remove(subscription));
    }

    public void End(Failure? failure)
    {
        lock (_open)
        {
            _ended = true;
            foreach (var subscription in _open.Values)
            {
                subscription.Queue.Flush(failure);
            }

            WakeClaims();
        }
    }

    private void WakeClaims()
    {
        _opened.SetResult();
        _opened = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
