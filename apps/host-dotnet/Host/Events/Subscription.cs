namespace Outrigger;

/// <summary>A subscription's bounded queue. The library's threads add items, and its stream takes a batch for each pull.</summary>
internal sealed class Subscription(Open settings)
{
    private readonly Queue<Item> _items = new();
    private readonly ItemEncoder _encoder = new();
    private TaskCompletionSource? _reader;
    private volatile End? _end;
    private bool _pulled;
    private bool _flushing;
    private uint _dropped;
    private int _blocked;

    public bool IsSealed => _end is not null;

    /// <summary>Blocks while the queue is full, if that is its policy.</summary>
    public void Add(Value[] values, Outbound source)
    {
        lock (_items)
        {
            if (_items.Count >= settings.Capacity && _end is null)
            {
                MakeRoom();
            }

            if (_end is null)
            {
                _items.Enqueue(new Item(_encoder.Encode(values), source.HoldsAnything ? source : null));
                WakeReader();
                return;
            }
        }

        source.Abandon();
    }

    public void Pull()
    {
        lock (_items)
        {
            _pulled = true;
            WakeReader();
        }
    }

    /// <summary>Takes no more items, and frees the producers. The first reason to end is the one that is sent.</summary>
    public void Seal(bool discard = false, Failure? failure = null)
    {
        lock (_items)
        {
            _end ??= new End { Failure = failure };
            while (discard && _items.TryDequeue(out var item))
            {
                item.Source?.Abandon();
            }

            Monitor.PulseAll(_items);
            WakeReader();
        }
    }

    /// <summary>Seals it, and sends what it holds without waiting for pulls, which can no longer come.</summary>
    public void Flush(Failure? failure)
    {
        lock (_items)
        {
            _flushing = true;
            Seal(failure: failure);
        }
    }

    /// <summary>Waits for the next response.</summary>
    public async ValueTask<ItemBatch> Take(CancellationToken token)
    {
        while (true)
        {
            Task ready;
            lock (_items)
            {
                if (IsReady())
                {
                    return TakeBatch();
                }

                ready = (_reader = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously)).Task;
            }

            await ready.WaitAsync(token);
        }
    }

    private static Failure Overflowed(string message, string option, double limit, double actual) =>
        new() { Code = ErrorCode.Overflow, Message = message, Option = option, Limit = limit, Actual = actual };

    private bool IsReady() => _items.Count > 0 ? _pulled || _flushing : _end is not null;

    private void WakeReader()
    {
        if (_reader is { } reader && IsReady())
        {
            _reader = null;
            reader.SetResult();
        }
    }

    private void MakeRoom()
    {
        switch (settings.Overflow)
        {
            case Overflow.DropOldest:
                _items.Dequeue().Source?.Abandon();
                _dropped = Math.Max(_dropped, _dropped + 1);
                break;
            case Overflow.Fail:
                Seal(failure: Overflowed(
                    $"The reader fell behind by more than capacity ({settings.Capacity} items).",
                    "capacity",
                    settings.Capacity,
                    settings.Capacity + 1.0));
                break;
            default:
                AwaitRoom();
                break;
        }
    }

    private void AwaitRoom()
    {
        var start = Environment.TickCount64;
        while (_items.Count >= settings.Capacity && _end is null)
        {
            var waited = Environment.TickCount64 - start;
            if (waited >= settings.StallMs)
            {
                Seal(failure: Overflowed(
                    $"The library waited for the reader for longer than stallMs ({settings.StallMs} ms).",
                    "stallMs",
                    settings.StallMs,
                    waited));
                return;
            }

            _blocked++;
            Monitor.Wait(_items, (int)Math.Min(settings.StallMs - waited, int.MaxValue));
            _blocked--;
        }
    }

    private ItemBatch TakeBatch()
    {
        var batch = new ItemBatch();
        // An item numbers its blobs from 0, so a response has room for only one that has any.
        while (batch is { ItemBytes: < Outbox.BatchBytes, Blobs: null } && _items.TryDequeue(out var item))
        {
            batch.Add(item.Encoded);
            batch.Blobs = item.Source?.Blobs;
        }

        (batch.Rest.Dropped, batch.Rest.End) = (_dropped, _items.Count == 0 ? _end : null);
        (_pulled, _dropped) = (false, 0);
        if (_blocked > 0)
        {
            Monitor.PulseAll(_items);
        }

        return batch;
    }

    private readonly record struct Item(ArraySegment<byte> Encoded, Outbound? Source);
}
