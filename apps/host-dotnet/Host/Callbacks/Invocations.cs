namespace Outrigger;

/// <summary>A client's unanswered invocations.</summary>
internal sealed class Invocations(Session session)
{
    private readonly Dictionary<uint, Invocation> _waiting = [];
    private uint _lastId;
    private bool _ended;

    /// <summary>Returns its id, or 0 if the client has left.</summary>
    public uint Add(Invocation invocation)
    {
        lock (_waiting)
        {
            while (!_ended && (++_lastId == 0 || !_waiting.TryAdd(_lastId, invocation)))
            {
            }

            return _ended ? 0 : _lastId;
        }
    }

    public Invocation? Find(uint id)
    {
        lock (_waiting)
        {
            return _waiting.GetValueOrDefault(id);
        }
    }

    public void Answer(Return answer, Blobs? blobs)
    {
        var delivery = new Delivery(session, blobs, answer.Callbacks, 0);
        Invocation? invocation;
        lock (_waiting)
        {
            _waiting.Remove(answer.Id, out invocation);
        }

        if (invocation is null)
        {
            delivery.Finish();
        }

        invocation?.Finish(answer, delivery);
    }

    public void End()
    {
        Invocation[] waiting;
        lock (_waiting)
        {
            _ended = true;
            waiting = [.. _waiting.Values];
            _waiting.Clear();
        }

        Array.ForEach(waiting, invocation => invocation.Finish(null, null));
    }
}
