namespace Outrigger;

/// <summary>A client's subscriptions, each from its <c>Open</c> until its stream is over.</summary>
internal sealed class SubscriptionTable(Session session)
{
    private readonly Dictionary<uint, Sink> _open = [];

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
                return _open.Values.Count(sink => !sink.Forgotten);
            }
        }
    }

    public void Open(Open settings)
    {
        var limit = session.Limits.MaxHandles;
        var sink = new Sink(session, settings);
        lock (_open)
        {
            if (settings.Id == 0 || settings.Capacity == 0 || !Enum.IsDefined(settings.Overflow) || !_open.TryAdd(settings.Id, sink))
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
                sink.Subscription.Seal(failure: sink.Excess = Failures.Limit("maxHandles", limit, limit + 1.0));
            }

            WakeClaims();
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
    /// For a call that passes it to the library. That call may have been queued while the stream ended, and then gets
    /// one that takes nothing.
    /// </summary>
    public Sink Require(uint id)
    {
        lock (_open)
        {
            if (_open.TryGetValue(id, out var sink))
            {
                return sink.Excess is { } excess ? throw new Refusal(excess.Clone()) : sink;
            }

            var over = id != 0 && id <= _highestFinished
                ? new Sink(session, new Open { Id = id })
                : throw Failures.Invalid($"Subscription {id} is not open.");
            over.Subscription.Seal();
            return over;
        }
    }

    /// <summary>Waits for the subscription to be opened. Null if it has a stream already, or the client has left.</summary>
    public async Task<Sink?> Claim(uint id, CancellationToken token)
    {
        while (true)
        {
            Task opened;
            lock (_open)
            {
                if (_open.TryGetValue(id, out var sink) || _ended)
                {
                    var free = sink is { Claimed: false };
                    sink?.Claimed = true;
                    return free ? sink : null;
                }

                opened = _opened.Task;
            }

            await opened.WaitAsync(token);
        }
    }

    /// <summary>Its stream is over, at its end or because the client cancelled it.</summary>
    public void Finish(Sink sink)
    {
        sink.Subscription.Seal(discard: true);
        lock (_open)
        {
            _open.Remove(sink.Id);
            _highestFinished = Math.Max(_highestFinished, sink.Id);
        }

        session.Scheduler.Post(() => session.Listenings.Remove(sink));
    }

    public void End(Failure? failure)
    {
        lock (_open)
        {
            _ended = true;
            foreach (var sink in _open.Values)
            {
                sink.Subscription.Flush(failure);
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
