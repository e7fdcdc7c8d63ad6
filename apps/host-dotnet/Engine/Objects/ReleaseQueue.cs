using Outrigger.V1;

namespace Outrigger.Engine.Objects;

/// <summary>
/// Applies a client's releases in order with its other messages, whichever threads those run on: a
/// release waits until every earlier message has looked up its handles.
/// </summary>
internal sealed class ReleaseQueue(HandleTable handles)
{
    // There is a node for each message that has not yet looked up its handles. The node holds the
    // releases that arrived after that message, as counts by handle id.
    private readonly LinkedList<Dictionary<ulong, uint>?> _unread = [];
    private readonly Lock _lock = new();

    /// <summary>
    /// Applies a release, at once if no earlier message is still to look up its handles.
    /// </summary>
    public void Add(Release release)
    {
        lock (_lock)
        {
            Defer(_unread.Last, release.Id, release.Count);
        }
    }

    /// <summary>
    /// Defers all later releases until the result is passed to <see cref="Resume"/>.
    /// </summary>
    public LinkedListNode<Dictionary<ulong, uint>?> Hold()
    {
        lock (_lock)
        {
            return _unread.AddLast((Dictionary<ulong, uint>?)null);
        }
    }

    /// <summary>
    /// Ends a hold, and applies its releases or passes them to the hold before it. A second call
    /// does nothing.
    /// </summary>
    public void Resume(LinkedListNode<Dictionary<ulong, uint>?> hold)
    {
        lock (_lock)
        {
            if (hold.List is null)
            {
                return;
            }

            var earlier = hold.Previous;
            _unread.Remove(hold);
            if (hold.Value is not { } deferred)
            {
                return;
            }

            foreach (var (id, count) in deferred)
            {
                Defer(earlier, id, count);
            }
        }
    }

    private void Defer(LinkedListNode<Dictionary<ulong, uint>?>? until, ulong id, uint count)
    {
        if (until is null)
        {
            handles.Release(id, count);
        }
        else if (handles.Has(id))
        {
            until.Value ??= [];
            until.Value[id] = (uint)
                Math.Min((ulong)until.Value.GetValueOrDefault(id) + count, uint.MaxValue);
        }
    }
}
