using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// The callbacks of one client. When a callback's scope ends, or it is collected, the table sends
/// the client a drop, so that the client can forget the function.
/// </summary>
internal sealed class CallbackTable(ICallbackSession session, InvocationTable invocations)
    : ICallbackOwner
{
    // A callback is small here, but may hold much memory in the client. So the number of callbacks
    // triggers a garbage collection too.
    private const int CollectEvery = 8192;
    private const int RetryMs = 1000;

    private readonly Dictionary<uint, Entry> _live = [];

    /// <summary>Holds the callbacks that must live for as long as the client does.</summary>
    private readonly HashSet<Callback> _clientScoped = [];
    private int _collectAt = CollectEvery;
    private long _retryAt;
    private bool _ended;

    /// <summary>
    /// Registers and pins the callbacks that a message names. The caller must unpin them, and must
    /// refuse the message if <paramref name="limitFailure"/> is set.
    /// </summary>
    public IPinned[] Mention(IList<uint> ids, uint call, out Failure? limitFailure)
    {
        limitFailure = null;
        var limit = session.Limits.MaxHandles;
        List<Callback> held = new(ids.Count);
        lock (_live)
        {
            foreach (var id in ids)
            {
                if ((Find(id) ?? Add(id, limit)) is { } callback)
                {
                    callback.State.Mentions++;
                    callback.State.Pins++;
                    callback.State.PassedBy = call;
                    held.Add(callback);
                }
                else
                {
                    limitFailure = Failures.Limit("maxHandles", limit, limit + 1.0);
                    SendDrop(id, 1);
                }
            }
        }

        return [.. held];
    }

    public Callback? Find(uint id)
    {
        lock (_live)
        {
            return
                _live.TryGetValue(id, out var entry)
                && entry.Callback.TryGetTarget(out var callback)
                ? callback
                : null;
        }
    }

    /// <summary>
    /// Returns a callback that is about to be passed to the library, and records its scope.
    /// </summary>
    public Callback Lend(uint id, Scope scope)
    {
        lock (_live)
        {
            var callback = Find(id) is { State.Pins: > 0 } found
                ? found
                : throw Failures.Invalid($"Callback {id} is not among the message's callbacks.");
            callback.State.PendingCalls += scope == Scope.Once ? 1 : 0;
            callback.State.KeepAlive |= scope is not (Scope.Call or Scope.Once);
            if (scope == Scope.Client)
            {
                _clientScoped.Add(callback);
            }

            return callback;
        }
    }

    public object? Invoke(
        CallbackState state,
        CallPlan plan,
        object?[] arguments,
        uint member,
        Operation operation
    )
    {
        if (!PinForInvocation(state))
        {
            return Invocation.Unanswered(session, plan);
        }

        var invocation = new Invocation(
            session,
            plan,
            arguments,
            session.FindCallInProgress(state.PassedBy)
        );
        bool sent;
        try
        {
            var invoke = new Invoke
            {
                Callback = state.Id,
                Member = member,
                Operation = operation,
            };
            sent = invocations.Send(invocation, invoke);
        }
        finally
        {
            Unpin(state);
        }

        return sent ? invocation.Outcome() : Invocation.Unanswered(session, plan);
    }

    public void Unpin(CallbackState state)
    {
        lock (_live)
        {
            if (--state.Pins == 0 && state is { PendingCalls: 0, KeepAlive: false })
            {
                Drop(state);
            }
        }
    }

    public void Drop(CallbackState state)
    {
        lock (_live)
        {
            if (!state.Dropped)
            {
                state.Dropped = true;
                _live.Remove(state.Id);
                SendDrop(state.Id, state.Mentions);
            }
        }
    }

    /// <summary>Drops the callbacks that nothing holds, and returns how many remain.</summary>
    public int Collect()
    {
        lock (_live)
        {
            if (_live.Count > 0)
            {
                GC.Collect();
                var collected = _live
                    .Values.Where(entry => !entry.Callback.TryGetTarget(out _))
                    .ToList();
                collected.ForEach(entry => Drop(entry.State));
            }

            _collectAt = Math.Max(CollectEvery, _live.Count * 2);
            return _live.Count;
        }
    }

    /// <summary>Drops every callback, because the client has left.</summary>
    public void End()
    {
        lock (_live)
        {
            _ended = true;
            _clientScoped.Clear();
            _live.Values.ToList().ForEach(entry => Drop(entry.State));
        }
    }

    /// <summary>
    /// Keeps a callback's drop from overtaking an invocation of it. Returns false if the callback
    /// has ended.
    /// </summary>
    private bool PinForInvocation(CallbackState state)
    {
        lock (_live)
        {
            state.Pins++;
            state.PendingCalls = Math.Max(0, state.PendingCalls - 1);
            return !state.Dropped;
        }
    }

    /// <summary>
    /// Registers a new callback. Returns null at the limit, or if the client has left.
    /// </summary>
    private Callback? Add(uint id, uint limit)
    {
        if (_live.TryGetValue(id, out var dead))
        {
            Drop(dead.State);
        }

        if (
            _live.Count >= _collectAt
            || (_live.Count >= limit && Environment.TickCount64 >= _retryAt)
        )
        {
            // A client that stays at its limit must not make the host collect for every message.
            _retryAt = Collect() >= limit ? Environment.TickCount64 + RetryMs : 0;
        }

        if (_ended || _live.Count >= limit)
        {
            return null;
        }

        var callback = new Callback(this, session.Plans, id);
        _live[id] = new Entry(callback.State, new WeakReference<Callback>(callback));
        return callback;
    }

    private void SendDrop(uint id, uint mentions)
    {
        if (!_ended)
        {
            session.SendQueue.Send(
                new HostMessage
                {
                    Drop = new Release { Id = id, Count = mentions },
                }
            );
        }
    }

    /// A callback's state, and a reference to the callback that does not keep it alive.
    private readonly record struct Entry(CallbackState State, WeakReference<Callback> Callback);
}
