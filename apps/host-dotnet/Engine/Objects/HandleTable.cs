using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Objects;

/// <summary>
/// Maps handles to the objects that one client can reach. An object has one id for as long as it is
/// in the table. The table counts each time that it sends a handle, and the client releases as
/// many. So a release cannot remove a handle that is on its way to the client again.
/// </summary>
internal sealed class HandleTable(
    uint maxHandles,
    Func<Type, TypeRef[]> describeType,
    Action<Action> postCleanUp
)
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

    /// <summary>
    /// Returns the object's handle, and counts one send of it. The value is shared, and must not be
    /// changed.
    /// </summary>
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

        // This is done outside the lock, since the first object of a type may load assemblies.
        var handle = new Handle
        {
            Types_ = { target is ICursor ? [] : describeType(target.GetType()) },
        };
        lock (_lock)
        {
            if (!_byTarget.TryGetValue(target, out var entry))
            {
                RequireRoom();
                handle.Id = ++_lastId;
                entry = new Entry(target, new Value { Handle = handle }, owned);
                _byId[handle.Id] = entry;
                _byTarget[target] = entry;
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

    /// <summary>Returns a handle's object, or fails as disposed.</summary>
    public object Find(ulong id)
    {
        lock (_lock)
        {
            return _byId.TryGetValue(id, out var entry) ? entry.Target : throw Failures.Disposed();
        }
    }

    /// <summary>
    /// Removes a handle whatever its count. Returns its object, or null if it was already removed.
    /// </summary>
    public object? Remove(ulong id)
    {
        lock (_lock)
        {
            return _byId.Remove(id, out var entry) && _byTarget.Remove(entry.Target)
                ? entry.Target
                : null;
        }
    }

    /// <summary>
    /// Subtracts from a handle's sends, and removes it when none is left. The object is not
    /// disposed, unless it is a cursor, which belongs to the host.
    /// </summary>
    public void Release(ulong id, uint count)
    {
        lock (_lock)
        {
            if (!_byId.TryGetValue(id, out var entry))
            {
                return;
            }

            entry.Sends -= count;
            if (entry.Sends <= 0 && Remove(id) is ICursor cursor)
            {
                postCleanUp(() => Disposal.Start(cursor));
            }
        }
    }

    /// <summary>
    /// Empties the table for good, and returns the objects that the client owned, newest first.
    /// </summary>
    public object[] End()
    {
        lock (_lock)
        {
            _ended = true;
            object[] owned =
            [
                .. from pair in _byId
                where pair.Value.Owned
                orderby pair.Key descending
                select pair.Value.Target,
            ];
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

        if (_byId.Count >= maxHandles)
        {
            throw new FailureException(Failures.Limit("maxHandles", maxHandles, _byId.Count + 1));
        }
    }

    /// <summary>
    /// An object, its handle, and the number of sends that have not been released.
    /// </summary>
    private sealed class Entry(object target, Value value, bool owned)
    {
        public object Target => target;

        public Value Value => value;

        /// <summary>
        /// Whether the client constructed the object. One that a method returned is not owned,
        /// since it may belong to the library or be shared with other clients.
        /// </summary>
        public bool Owned => owned;

        public long Sends { get; set; }
    }
}
