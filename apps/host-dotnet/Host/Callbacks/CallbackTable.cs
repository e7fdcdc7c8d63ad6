namespace Outrigger;

/// <summary>A client's callbacks. Each one's mentions are given back once the collector finds that nothing holds it.</summary>
internal sealed class CallbackTable(Session session)
{
    // Callbacks are small here and may be large in the client, so their number must prompt collections too.
    private const int CollectEvery = 8192;
    private const int RetryMs = 1000;

    private readonly Dictionary<uint, Registration> _live = [];
    private int _collectAt = CollectEvery;
    private long _retryAt;
    private bool _ended;

    /// <summary>Counts a mention of each id. The message must hold the result, and is refused if there is an excess.</summary>
    public Callback[] Mention(IList<uint> ids, uint call, out Failure? excess)
    {
        excess = null;
        var limit = session.Limits.MaxHandles;
        List<Callback> held = new(ids.Count);
        lock (_live)
        {
            foreach (var id in ids)
            {
                if ((Find(id) ?? Add(id, limit)) is { } callback)
                {
                    callback.Registration.Mentions++;
                    callback.Passer = call;
                    held.Add(callback);
                }
                else
                {
                    excess = Failures.Limit("maxHandles", limit, limit + 1.0);
                    GiveBack(id, 1);
                }
            }
        }

        return [.. held];
    }

    public Callback? Find(uint id)
    {
        lock (_live)
        {
            return _live.GetValueOrDefault(id)?.Callback is { } weak && weak.TryGetTarget(out var callback) ? callback : null;
        }
    }

    public Callback Require(uint id) => Find(id) ?? throw Failures.Invalid($"Callback {id} is not among the message's callbacks.");

    /// <summary>From now on the callback does nothing.</summary>
    public void Drop(Registration registration)
    {
        lock (_live)
        {
            if (!registration.Dropped)
            {
                registration.Dropped = true;
                _live.Remove(registration.Id);
                GiveBack(registration.Id, registration.Mentions);
            }
        }
    }

    /// <summary>Drops those that nothing holds, and counts the rest.</summary>
    public int Collect()
    {
        lock (_live)
        {
            if (_live.Count > 0)
            {
                GC.Collect();
                _live.Values.Where(each => !each.Callback!.TryGetTarget(out _)).ToList().ForEach(Drop);
            }

            _collectAt = Math.Max(CollectEvery, _live.Count * 2);
            return _live.Count;
        }
    }

    public void End()
    {
        lock (_live)
        {
            _ended = true;
            _live.Values.ToList().ForEach(Drop);
        }
    }

    private Callback? Add(uint id, uint limit)
    {
        if (_live.TryGetValue(id, out var dead))
        {
            Drop(dead);
        }

        if (_live.Count >= _collectAt || (_live.Count >= limit && Environment.TickCount64 >= _retryAt))
        {
            // A client that stays at its limit must not make the host collect for every message.
            _retryAt = Collect() >= limit ? Environment.TickCount64 + RetryMs : 0;
        }

        if (_ended || _live.Count >= limit)
        {
            return null;
        }

        var callback = new Callback(session, id);
        callback.Registration.Callback = new(callback);
        _live[id] = callback.Registration;
        return callback;
    }

    private void GiveBack(uint id, uint mentions)
    {
        if (!_ended)
        {
            session.Outbox.Send(new HostMessage { Drop = new Release { Id = id, Count = mentions } });
        }
    }

    /// <summary>What the table knows of a callback, without keeping it alive.</summary>
    internal sealed class Registration(uint id)
    {
        public uint Id => id;

        public WeakReference<Callback>? Callback { get; set; }

        public uint Mentions { get; set; }

        public bool Dropped { get; set; }
    }
}
