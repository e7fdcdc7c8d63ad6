using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// The invocations that have been sent to one client and are waiting for its answer.
/// </summary>
internal sealed class InvocationTable(SendQueue sendQueue)
{
    private readonly Dictionary<uint, Invocation> _waiting = [];
    private uint _lastId;
    private bool _ended;

    /// <summary>
    /// Gives the invocation an id and sends it. Returns false if the client has left.
    /// </summary>
    public bool Send(Invocation invocation, Invoke invoke)
    {
        var encoding = invocation.Prepare(invoke);
        invoke.Id = Add(invocation);
        if (invoke.Id == 0)
        {
            return false;
        }

        sendQueue.Send(new HostMessage { Invoke = invoke }, encoding, now: true);
        return true;
    }

    public Invocation? Find(uint id)
    {
        lock (_waiting)
        {
            return _waiting.GetValueOrDefault(id);
        }
    }

    /// <summary>
    /// Hands an answer to its invocation. An answer that nothing waits for is discarded.
    /// </summary>
    public void Answer(Return answer, Attachments attachments)
    {
        Invocation? invocation;
        lock (_waiting)
        {
            _waiting.Remove(answer.Id, out invocation);
        }

        if (invocation is null)
        {
            attachments.Finish();
        }

        invocation?.Finish(answer, attachments);
    }

    /// <summary>Wakes every waiting invocation, because the client has left.</summary>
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

    /// Returns the invocation's new id, or 0 if the client has left.
    private uint Add(Invocation invocation)
    {
        lock (_waiting)
        {
            if (_ended)
            {
                return 0;
            }

            // Ids wrap around, so 0 and those that are still in use are skipped.
            do
            {
                _lastId++;
            } while (_lastId == 0 || !_waiting.TryAdd(_lastId, invocation));

            return _lastId;
        }
    }
}
