using Outrigger.Engine.Platform;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>
/// Joins the two halves of a shared session, and owns its memory and its pipes. It has a thread
/// that sleeps on the to-host pipe, and reads the ring when no other thread does.
/// </summary>
internal sealed class SharedCarrier : ISharedCarrier, IWaiter
{
    private const int ClosingMs = 5000;
    private const int ClosingCheckMs = 5;

    private readonly TaskCompletionSource<bool> _broken = new(
        TaskCreationOptions.RunContinuationsAsynchronously
    );
    private readonly TaskCompletionSource<bool> _closed = new();
    private readonly IDisposable _memory;
    private readonly SharedRegion _region;
    private readonly IWakePipes _pipes;
    private readonly Outbox _outbox;
    private readonly Inbox _inbox;

    public SharedCarrier(
        IDisposable memory,
        SharedRegion region,
        IWakePipes pipes,
        FrameReader reader,
        SendQueue stream
    )
    {
        void Fail(Exception error) => _broken.TrySetException(error);

        _memory = memory;
        _region = region;
        _pipes = pipes;
        _outbox = new Outbox(region, pipes, stream, Fail);
        _inbox = new Inbox(region, reader, _outbox, Fail);
    }

    public Task Broken => _broken.Task;

    public bool IsIdle => _outbox.IsIdle;

    /// <summary>The carrier's own thread polls only while a large frame is on its way.</summary>
    public bool IsSatisfied => !_inbox.IsStreaming;

    public void Start() =>
        new Thread(Serve) { IsBackground = true, Name = "shared memory" }.Start();

    public void Send(HostMessage message, List<ReadOnlyMemory<byte>>? blobs, bool now) =>
        _outbox.Send(message, blobs, now);

    public void Poll(IWaiter waiter, SpinPolicy policy) => _inbox.Poll(waiter, policy);

    public void SetBusy(bool busy) => _inbox.SetBusy(busy);

    public void CatchUp() => _inbox.CatchUp();

    public async Task Close(CancellationToken disconnected)
    {
        var deadline = Environment.TickCount64 + ClosingMs;
        while (
            !IsIdle
            && !Broken.IsCompleted
            && !disconnected.IsCancellationRequested
            && Environment.TickCount64 < deadline
        )
        {
            await Task.Delay(ClosingCheckMs, CancellationToken.None).ConfigureAwait(false);
        }

        _outbox.Close();
        _closed.TrySetResult(true);
        _pipes.HangUp();
    }

    /// <summary>
    /// Answers the client's rings until the session is over, and then unmaps the memory.
    /// </summary>
    private void Serve()
    {
        var policy = new SpinPolicy(Environment.ProcessorCount);
        while (_pipes.Wait() && !_closed.Task.IsCompleted)
        {
            _region.Swap(Word.HostRung, 0);
            _inbox.Look();
            if (!IsSatisfied)
            {
                _inbox.Poll(this, policy);
            }
        }

        // The pipe may end before the session does.
        _closed.Task.Wait();
        _inbox.Close();
        _pipes.Dispose();
        _memory.Dispose();
    }
}
