using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// Carries a session's messages through shared memory, in place of its stream: see
/// shared_memory.proto. A thread that sends writes the message itself, and a thread that expects a
/// message may read it itself, so a call need not pass between threads.
/// </summary>
internal interface ISharedCarrier
{
    /// <summary>Fails, with the reason, if the client breaks the protocol.</summary>
    Task Broken { get; }

    /// <summary>Whether all that was sent is in the ring.</summary>
    bool IsIdle { get; }

    /// <summary>Starts to read, and to give what arrives to the session.</summary>
    void Start();

    /// <summary>
    /// Sends a message behind its blobs, and never waits for room. See <see cref="SendQueue.Send"/>
    /// for <paramref name="now"/>.
    /// </summary>
    void Send(HostMessage message, List<ReadOnlyMemory<byte>>? blobs, bool now);

    /// <summary>
    /// Spins briefly on this thread and routes what arrives, until the waiter has what it waits
    /// for.
    /// </summary>
    void Poll(IWaiter waiter, SpinPolicy policy);

    /// <summary>
    /// Says whether the only library thread is at work. While it is, the client need not ring for a
    /// call, so that thread must clear this before it sleeps.
    /// </summary>
    void SetBusy(bool busy);

    /// <summary>
    /// Routes all that the client has written, and from now on has it ring for every message.
    /// </summary>
    void CatchUp();

    /// <summary>
    /// Gives the client a limited time to make room for what remains, and then lets go of the
    /// memory and the pipes.
    /// </summary>
    Task Close(CancellationToken disconnected);
}

/// <summary>Something that a polling thread waits for.</summary>
internal interface IWaiter
{
    bool IsSatisfied { get; }
}
