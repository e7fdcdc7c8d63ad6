using Grpc.Core;

namespace Outrigger;

/// <summary>
/// The messages on their way to one client. Any thread may add one. One writer at a time sends all that are ready,
/// so batches grow with the load and nothing waits on a timer.
/// </summary>
internal sealed class Outbox(IServerStreamWriter<AttachResponse> stream) : IThreadPoolWorkItem
{
    public const int BatchBytes = 1 << 20;

    private const int MessageOverhead = 32;
    private const long BacklogBytes = 256 << 20;

    private readonly Lock _lock = new();
    private readonly Queue<(HostMessage Message, int Size)> _queue = new();
    private long _queuedBytes;
    private bool _writing;
    private bool _held;
    private bool _closed;
    private TaskCompletionSource? _idle;

    public bool IsIdle
    {
        get
        {
            lock (_lock)
            {
                return !_writing && _queue.Count == 0;
            }
        }
    }

    /// <param name="message">What to send.</param>
    /// <param name="source">What made its values, and holds their blobs.</param>
    /// <param name="now">The calling thread has nothing else to do, so it may do the writing and save a hop.</param>
    public void Send(HostMessage message, Outbound? source = null, bool now = false)
    {
        lock (_lock)
        {
            if (_closed)
            {
                return;
            }

            if (source?.Blobs is { } blobs)
            {
                foreach (var chunk in blobs.SelectMany(Blobs.Split))
                {
                    Enqueue(new HostMessage { Chunk = chunk }, chunk.Data.Length);
                }
            }

            Enqueue(message, source?.InlineSize ?? 0);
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

    /// <summary>Starts no write until the result is disposed.</summary>
    public Holding Hold()
    {
        lock (_lock)
        {
            _held = true;
        }

        return new Holding(this);
    }

    /// <summary>Waits while the client is far behind, so that one that only writes cannot fill the host's memory.</summary>
    public Task HasRoom() => Volatile.Read(ref _queuedBytes) < BacklogBytes ? Task.CompletedTask : Idle();

    /// <summary>Sends what is queued, and no more. The stream must not be written after its RPC has ended.</summary>
    public async Task Close(Action abort)
    {
        lock (_lock)
        {
            _closed = true;
        }

        try
        {
            await Idle().WaitAsync(TimeSpan.FromSeconds(5));
        }
        catch (TimeoutException)
        {
            abort();
            await Idle();
        }
    }

    public void Execute() => _ = WriteAll();

    private void Enqueue(HostMessage message, int size)
    {
        _queue.Enqueue((message, size + MessageOverhead));
        _queuedBytes += size + MessageOverhead;
    }

    private Task Idle()
    {
        lock (_lock)
        {
            return _writing
                ? (_idle ??= new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task
                : Task.CompletedTask;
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

    private async Task WriteAll()
    {
        while (NextBatch() is { } batch)
        {
            try
            {
                await stream.WriteAsync(batch).ConfigureAwait(false);
            }
            catch (Exception error) when (error is IOException or InvalidOperationException or OperationCanceledException)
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
            while (size < BatchBytes && _queue.TryDequeue(out var next))
            {
                batch.Messages.Add(next.Message);
                size += next.Size;
            }

            _queuedBytes -= size;
            return batch;
        }
    }

    public readonly struct Holding(Outbox? outbox) : IDisposable
    {
        public void Dispose() => outbox?.Resume();
    }
}
