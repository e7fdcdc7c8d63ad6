namespace Outrigger;

/// <summary>A client's callbacks. Each one's mentions are given back when its scope ends, or it is collected.</summary>
internal sealed class CallbackTable(Session session)
{
    // Callbacks are small here and may be large in the client, so their number must prompt collections too.
    private const int CollectEvery = 8192;
    private const int RetryMs = 1000;

    private readonly Dictionary<uint, Registration> _live = [];
    private readonly HashSet<Callback> _forTheClient = [];
    private int _collectAt = CollectEvery;
    private long _retryAt;
    private bool _ended;

    /// <summary>Counts a mention of each id. The message must unpin the result, and is refused if there is an excess.</summary>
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
                    callback.Registration.Pins++;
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

    /// <summary>A callback that is about to be passed to the library, with this scope.</summary>
    public Callback Lend(uint id, Scope scope)
    {
        lock (_live)
        {
            var callback = Find(id) is { Registration.Pins: > 0 } found
                ? found
                : throw Failures.Invalid($"Callback {id} is not among the message's callbacks.");
            callback.Registration.Owed += scope == Scope.Once ? 1 : 0;
            callback.Registration.Kept |= scope is not (Scope.Call or Scope.Once);
            if (scope == Scope.Client)
            {
                _forTheClient.Add(callback);
            }

            return callback;
        }
    }

    /// <summary>Keeps a callback's drop from overtaking an invocation of it. Returns false if it has ended.</summary>
    public bool PinForCall(Callback callback)
    {
        var registration = callback.Registration;
        lock (_live)
        {
            registration.Pins++;
            registration.Owed = Math.Max(0, registration.Owed - 1);
            return !registration.Dropped;
        }
    }

    public void Unpin(Callback callback)
    {
        lock (_live)
        {
            if (--callback.Registration.Pins == 0 && callback.Registration is { Owed: 0, Kept: false })
            {
                Drop(callback.Registration);
            }
        }
    }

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
            _forTheClient.Clear();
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
}
