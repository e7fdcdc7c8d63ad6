using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// Takes what a client sends through shared memory. It is called by one thread at a time, and never
/// blocks or runs library code.
/// </summary>
internal interface IMessageReceiver
{
    void Receive(ClientMessage message);

    /// <summary>Starts a blob of this size, which belongs to the next message.</summary>
    void BeginBlob(ulong bytes);

    /// <summary>Copies the next part of the blob.</summary>
    void ContinueBlob(ReadOnlySpan<byte> part);
}
