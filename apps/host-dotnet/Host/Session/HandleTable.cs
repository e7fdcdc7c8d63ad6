namespace Outrigger;

/// <summary>The objects that one client can reach. While an object is here, it has one id.</summary>
internal sealed class HandleTable(Session session)
{
    private readonly Lock _lock = new();
    private readonly Dictionary<ulong, Entry> _byId = [];
    private readonly Dictionary<object, Entry> _byTarget = new(ReferenceEqualityComparer.Instance);
    private ulong _lastId;
    private bool _ended;

    public int Count
    {
        get
        {
            lock (_lock)
            {
                return _byId.Count;
            }
        }
    }

    /// <summary>Counts a send. The value is shared, and must not be changed.</summary>
    public Value Send(object target, bool owned)
    {
        lock (_lock)
        {
            if (_byTarget.TryGetValue(target, out var known))
            {
                known.Sends++;
                return known.Value;
            }
        }

        // Outside the lock, since the first object of a type may load assemblies.
        var handle = new Handle { Types_ = { target is Cursor ? [] : session.Library.Types.OfHandle(target.GetType()) } };
        lock (_lock)
        {
            if (!_byTarget.TryGetValue(target, out var entry))
            {
                RequireRoom();
                handle.Id = ++_lastId;
                _byId[handle.Id] = _byTarget[target] = entry = new Entry(target, new Value { Handle = handle }, owned);
            }

            entry.Sends++;
            return entry.Value;
        }
    }

    public bool Has(ulong id)
    {
        lock (_lock)
        {
            return _byId.ContainsKey(id);
        }
    }

    public object Find(ulong id)
    {
        lock (_lock)
        {
            return _byId.TryGetValue(id, out var entry) ? entry.Target : throw Failures.Disposed();
        }
    }

    /// <summary>Ends a handle whatever its count, and returns its object unless it had ended already.</summary>
    public object? Remove(ulong id)
    {
        lock (_lock)
        {
            return _byId.Remove(id, out var entry) && _byTarget.Remove(entry.Target) ? entry.Target : null;
        }
    }

    /// <summary>Lets the object go once all its sends are back. Only a cursor, which is the host's own, is disposed.</summary>
    public void Release(ulong id, uint count)
    {
        lock (_lock)
        {
            if (_byId.TryGetValue(id, out var entry) && (entry.Sends -= count) <= 0 && Remove(id) is Cursor cursor)
            {
                session.Scheduler.Post(() => Disposal.Start(cursor));
            }
        }
    }

    /// <summary>Empties the table, and returns what the client owned, newest first.</summary>
    public object[] End()
    {
        lock (_lock)
        {
            _ended = true;
            object[] owned = [.. from pair in _byId where pair.Value.Owned orderby pair.Key descending select pair.Value.Target];
            _byId.Clear();
            _byTarget.Clear();
            return owned;
        }
    }

    private void RequireRoom()
    {
        if (_ended)
        {
            throw Failures.Unavailable("The client has left.");
        }

        if (_byId.Count >= session.Limits.MaxHandles)
        {
            throw new Refusal(Failures.Limit("maxHandles", session.Limits.MaxHandles, _byId.Count + 1));
        }
    }

    private sealed class Entry(object target, Value value, bool owned)
    {
        public object Target => target;

        public Value Value => value;

        /// <summary>The client constructed it. What a method returned may be the library's, or shared with other clients.</summary>
        public bool Owned => owned;

        public long Sends { get; set; }
    }
}
