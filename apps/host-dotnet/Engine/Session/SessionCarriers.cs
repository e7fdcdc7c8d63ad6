using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// Feeds one session from its stream, and moves it to shared memory if the client offers that.
/// <paramref name="folder"/> is null if it may not.
/// </summary>
internal sealed class SessionCarriers(
    ICarrier stream,
    SendQueue sendQueue,
    MessageRouter router,
    ISharedMemoryFolder? folder,
    string memoryName
)
{
    // Keeps memory from being opened after the session has closed its carriers.
    private readonly Lock _lock = new();
    private bool _closed;

    public bool MayShareMemory => folder is not null;

    /// <summary>
    /// Routes the first batch and then every other, until the client finishes sending.
    /// </summary>
    public async Task ReceiveAll(RequestBatch first)
    {
        var mayOffer = true;
        var batch = first;
        while (true)
        {
            if (mayOffer && batch.Messages is [{ Share: { } share }])
            {
                if (TryShare(share) is { } shared)
                {
                    await ReceiveShared(shared);
                    return;
                }
            }
            else
            {
                mayOffer &= batch.Messages.Count == 0;
                router.Receive(batch);
            }

            await sendQueue.WaitForRoom();
            if (!await stream.Receive())
            {
                return;
            }

            batch = stream.Received;
        }
    }

    /// <summary>Sends what is left, and lets go of the memory and its files.</summary>
    public async Task Close()
    {
        lock (_lock)
        {
            _closed = true;
        }

        folder?.Remove(memoryName);
        if (sendQueue.Shared is { } shared)
        {
            await shared.Close(stream.Disconnected);
        }

        await sendQueue.Close();
    }

    /// <summary>Answers an offer of memory. Returns null if it was refused.</summary>
    private ISharedCarrier? TryShare(Share share)
    {
        var answer = new Shared();
        try
        {
            lock (_lock)
            {
                var shared = folder is null || _closed
                    ? throw new IOException("The host does not share memory with this session.")
                    : folder.Open(memoryName, share, router, sendQueue);
                sendQueue.Shared = shared;
                shared.Start();
            }
        }
        catch (IOException error)
        {
            answer.Refusal = error.Message;
        }

        sendQueue.SendOnStream(new HostMessage { Shared = answer }, attachments: null, now: true);
        return sendQueue.Shared;
    }

    /// <summary>
    /// Waits for the client's half-close, which is all that the stream may now bring.
    /// </summary>
    private async Task ReceiveShared(ISharedCarrier shared)
    {
        var next = stream.Receive();
        if (await Task.WhenAny(next, shared.Broken) == next)
        {
            if (await next)
            {
                stream.Received.Dispose();
                throw StatusException.Violation(
                    "A request came on the stream of a session that shares memory."
                );
            }

            shared.CatchUp();
        }

        if (shared.Broken.IsCompleted)
        {
            await shared.Broken;
        }
    }
}
