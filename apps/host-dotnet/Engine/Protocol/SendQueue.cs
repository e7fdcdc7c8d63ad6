using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// The messages on their way to one client. Any thread may add one. One writer at a time sends all
/// that are ready, so batches grow with the load and nothing waits on a timer.
/// </summary>
internal sealed class SendQueue(ICarrier carrier) : IThreadPoolWorkItem
{
    /// <summary>
    /// The host stops reading from a client while this much waits to be sent to it.
    /// </summary>
    public const long BacklogBytes = 256 << 20;

    private const int MessageOverhead = 32;

    private static readonly HostMessage Wake = new() { Wake = true };

    private readonly Lock _lock = new();
    private readonly Queue<(HostMessage Message, int Size)> _queue = new();
    private long _queuedBytes;
    private bool _writing;
    private bool _held;
    private bool _closed;
    private TaskCompletionSource? _idle;

    /// <summary>Set once the session shares memory. Its messages then go there instead.</summary>
    public ISharedCarrier? Shared { get; set; }

    public bool IsIdle
    {
        get
        {
            lock (_lock)
            {
                return !_writing && _queue.Count == 0 && Shared?.IsIdle != false;
            }
        }
    }

    /// <summary>
    /// Queues a message behind the chunks of its blobs. Pass <paramref name="now"/> if the calling
    /// thread has nothing else to do. It then does the writing itself, which saves a switch of
    /// threads.
    /// </summary>
    public void Send(
        HostMessage message,
        IOutgoingAttachments? attachments = null,
        bool now = false
    )
    {
        if (Shared is { } shared)
        {
            shared.Send(message, attachments?.Blobs, now);
        }
        else
        {
            SendOnStream(message, attachments, now);
        }
    }

    /// <summary>
    /// Tells a client that sleeps on the stream to look at its shared memory. One such message in
    /// the queue is enough, so a client that never reads cannot pile them up.
    /// </summary>
    public void SendWake(bool now)
    {
        lock (_lock)
        {
            if (_queue.Count > 0 && _queue.Last().Message == Wake)
            {
                return;
            }
        }

        SendOnStream(Wake, attachments: null, now);
    }

    /// <summary>Sends as <see cref="Send"/> does, but never through shared memory.</summary>
    public void SendOnStream(HostMessage message, IOutgoingAttachments? attachments, bool now)
    {
        lock (_lock)
        {
            if (_closed)
            {
                return;
            }

            if (attachments?.Blobs is { } blobs)
            {
                foreach (var chunk in blobs.SelectMany(BlobAssembler.Split))
                {
                    Enqueue(new HostMessage { Chunk = chunk }, chunk.Data.Length);
                }
            }

            Enqueue(message, attachments?.InlineSize ?? 0);
            if (_writing || _held)
            {
                return;
            }

            _writing = true;
        }

        if (now)
        {
            Execute();
        }
        else
        {
            ThreadPool.UnsafeQueueUserWorkItem(this, preferLocal: false);
        }
    }

    /// <summary>
    /// Delays writing until the result is disposed, so that several messages share a batch.
    /// </summary>
    public HoldScope Hold()
    {
        lock (_lock)
        {
            _held = true;
        }

        return new HoldScope(this);
    }

    /// <summary>
    /// Waits while the client is far behind. Otherwise a client that sends but never reads could
    /// fill the host's memory.
    /// </summary>
    public Task WaitForRoom() =>
        Volatile.Read(ref _queuedBytes) < BacklogBytes ? Task.CompletedTask : WhenIdle();

    /// <summary>
    /// Sends what is queued and accepts nothing more. The carrier must not be used after this
    /// completes, so a client that does not read is disconnected.
    /// </summary>
    public async Task Close()
    {
        lock (_lock)
        {
            _closed = true;
        }

        try
        {
            await WhenIdle().WaitAsync(TimeSpan.FromSeconds(5));
        }
        catch (TimeoutException)
        {
            carrier.Abort();
            await WhenIdle();
        }
    }

    public void Execute() => _ = WriteAll();

    private void Enqueue(HostMessage message, int size)
    {
        _queue.Enqueue((message, size + MessageOverhead));
        _queuedBytes += size + MessageOverhead;
    }

    private Task WhenIdle()
    {
        lock (_lock)
        {
            if (!_writing)
            {
                return Task.CompletedTask;
            }

            _idle ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
            return _idle.Task;
        }
    }

    private void Resume()
    {
        lock (_lock)
        {
            _held = false;
            if (_writing || _closed || _queue.Count == 0)
            {
                return;
            }

            _writing = true;
        }

        Execute();
    }

    /// <summary>Sends batches until the queue is empty. Only one of these runs at a time.</summary>
    private async Task WriteAll()
    {
        while (NextBatch() is { } batch)
        {
            try
            {
                await carrier.Send(batch).ConfigureAwait(false);
            }
            catch (Exception error)
                when (error
                        is IOException
                            or InvalidOperationException
                            or OperationCanceledException
                )
            {
                // The client is gone. The reader learns that too, and ends the session.
                lock (_lock)
                {
                    _closed = true;
                    _queue.Clear();
                    _queuedBytes = 0;
                }
            }
        }
    }

    /// <summary>
    /// Takes the next batch, or ends this writer's turn and returns null if the queue is empty.
    /// </summary>
    private AttachResponse? NextBatch()
    {
        lock (_lock)
        {
            if (_queue.Count == 0)
            {
                _writing = false;
                _idle?.SetResult();
                _idle = null;
                return null;
            }

            var batch = new AttachResponse();
            long size = 0;
            while (size < BatchSize.TargetBytes && _queue.TryDequeue(out var next))
            {
                batch.Messages.Add(next.Message);
                size += next.Size;
            }

            _queuedBytes -= size;
            return batch;
        }
    }

    /// <summary>Resumes writing when disposed. The default value does nothing.</summary>
    public readonly struct HoldScope(SendQueue? sendQueue) : IDisposable
    {
        public void Dispose() => sendQueue?.Resume();
    }
}
