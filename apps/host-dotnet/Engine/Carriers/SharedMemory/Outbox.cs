using Outrigger.Engine.Platform;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>
/// The sending half of a shared session. Any thread may write through it, and it wakes the client
/// if that sleeps. A breach of the protocol is reported to <paramref name="fail"/>.
/// </summary>
internal sealed class Outbox(
    SharedRegion region,
    IWakePipes pipes,
    SendQueue stream,
    Action<Exception> fail
)
{
    private readonly Lock _lock = new();
    private readonly FrameWriter _writer = new(region);
    private bool _closed;

    /// <summary>Whether all that was sent is in the ring.</summary>
    public bool IsIdle => _writer.WaitingBytes == 0;

    /// <summary>
    /// Whether the client has left so much unread that the host must stop reading.
    /// </summary>
    public bool IsBacklogged => _writer.WaitingBytes >= SendQueue.BacklogBytes;

    /// <summary>Whether a flush would write something. The memory must still be mapped.</summary>
    public bool CanContinue => _writer.CanContinue;

    /// <summary>Whether the last write found the client asleep.</summary>
    public bool WokeClient { get; private set; }

    public void Send(HostMessage message, List<ReadOnlyMemory<byte>>? blobs, bool now) =>
        Wake(Write(message, blobs), now);

    /// <summary>Writes what was waiting for room.</summary>
    public void Flush()
    {
        if (!IsIdle)
        {
            Wake(Write(null, null), now: false);
        }
    }

    /// <summary>Wakes the client in the way that its state asked for.</summary>
    public void Wake(ClientState state, bool now)
    {
        if (state == ClientState.AwaitsPipe)
        {
            pipes.RingClient();
        }
        else if (state == ClientState.AwaitsStream)
        {
            stream.SendWake(now);
        }
    }

    /// <summary>
    /// Drops what waits. When this returns, the outbox never touches the memory again.
    /// </summary>
    public void Close()
    {
        lock (_lock)
        {
            _closed = true;
            _writer.Clear();
        }
    }

    /// <summary>
    /// Writes a message or, if there is none, what waits. Returns how the client must be woken,
    /// which is done outside the lock.
    /// </summary>
    private ClientState Write(HostMessage? message, List<ReadOnlyMemory<byte>>? blobs)
    {
        try
        {
            lock (_lock)
            {
                if (_closed || !(message is null ? _writer.Flush() : _writer.Write(message, blobs)))
                {
                    return ClientState.Unspecified;
                }

                var state = region.TakeClientState();
                WokeClient = state != ClientState.Unspecified;
                return state;
            }
        }
        catch (Exception error)
        {
            // The caller may be the library's thread, which must go on for the other clients.
            Close();
            fail(error);
            return ClientState.Unspecified;
        }
    }
}
