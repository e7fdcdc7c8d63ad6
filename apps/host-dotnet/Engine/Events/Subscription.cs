using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Events;

/// <summary>
/// The bounded queue of a subscription. The library's threads add items, and the subscription's
/// stream takes one batch each time that the client pulls.
/// </summary>
internal sealed class Subscription(Open settings)
{
    private readonly Queue<Item> _items = new();
    private readonly ItemEncoder _encoder = new();
    private TaskCompletionSource? _reader;
    private volatile End? _end;
    private bool _pulled;
    private bool _flushing;

    /// <summary>
    /// How many items were dropped since the last batch, which the next batch reports.
    /// </summary>
    private uint _dropped;
    private int _blocked;

    /// <summary>Whether it has stopped accepting items.</summary>
    public bool IsSealed => _end is not null;

    /// <summary>
    /// Adds an item. If the queue is full, the overflow policy decides whether to block, to drop
    /// the oldest item or to fail the subscription.
    /// </summary>
    public void Add(Value[] values, IOutgoingAttachments attachments)
    {
        lock (_items)
        {
            if (_items.Count >= settings.Capacity && _end is null)
            {
                MakeRoom();
            }

            if (_end is null)
            {
                _items.Enqueue(
                    new Item(
                        _encoder.Encode(values),
                        attachments.HoldsAnything ? attachments : null
                    )
                );
                WakeReader();
                return;
            }
        }

        attachments.Abandon();
    }

    /// <summary>Notes that the client is ready for another batch.</summary>
    public void Pull()
    {
        lock (_items)
        {
            _pulled = true;
            WakeReader();
        }
    }

    /// <summary>
    /// Stops accepting items, and wakes any blocked producer. If it is sealed several times, the
    /// first reason is the one that is sent.
    /// </summary>
    public void Seal(bool discard = false, Failure? failure = null)
    {
        lock (_items)
        {
            _end ??= new End { Failure = failure };
            while (discard && _items.TryDequeue(out var item))
            {
                item.Attachments?.Abandon();
            }

            Monitor.PulseAll(_items);
            WakeReader();
        }
    }

    /// <summary>
    /// Seals the queue of a session that has ended. No more pulls can come, so the remaining items
    /// are sent without them.
    /// </summary>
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

                _reader = new TaskCompletionSource(
                    TaskCreationOptions.RunContinuationsAsynchronously
                );
                ready = _reader.Task;
            }

            await ready.WaitAsync(token);
        }
    }

    private static Failure Overflowed(string message, string option, double limit, double actual) =>
        new()
        {
            Code = ErrorCode.Overflow,
            Message = message,
            Option = option,
            Limit = limit,
            Actual = actual,
        };

    private bool IsReady() => _items.Count > 0 ? _pulled || _flushing : _end is not null;

    private void WakeReader()
    {
        if (_reader is { } reader && IsReady())
        {
            _reader = null;
            reader.SetResult();
        }
    }

    /// <summary>Applies the overflow policy to a full queue.</summary>
    private void MakeRoom()
    {
        switch (settings.Overflow)
        {
            case Overflow.DropOldest:
                _items.Dequeue().Attachments?.Abandon();

                // The count stops at its greatest value instead of wrapping around.
                _dropped = Math.Max(_dropped, _dropped + 1);
                break;
            case Overflow.Fail:
                Seal(
                    failure: Overflowed(
                        $"The reader fell behind by more than capacity ({settings.Capacity} items).",
                        "capacity",
                        settings.Capacity,
                        settings.Capacity + 1.0
                    )
                );
                break;
            default:
                AwaitRoom();
                break;
        }
    }

    /// <summary>
    /// Blocks until there is room, and fails the subscription if that takes too long.
    /// </summary>
    private void AwaitRoom()
    {
        var start = Environment.TickCount64;
        while (_items.Count >= settings.Capacity && _end is null)
        {
            var waited = Environment.TickCount64 - start;
            if (waited >= settings.StallMs)
            {
                Seal(
                    failure: Overflowed(
                        "The library waited for the reader for longer than stallMs "
                            + $"({settings.StallMs} ms).",
                        "stallMs",
                        settings.StallMs,
                        waited
                    )
                );
                return;
            }

            _blocked++;
            Monitor.Wait(_items, (int)Math.Min(settings.StallMs - waited, int.MaxValue));
            _blocked--;
        }
    }

    /// <summary>
    /// Takes the items for one response, with the count of those dropped and any end.
    /// </summary>
    private ItemBatch TakeBatch()
    {
        var batch = new ItemBatch();
        // Each item numbers its blobs from 0, so a response can hold only one item that has any.
        while (
            batch is { ItemBytes: < BatchSize.TargetBytes, Blobs: null }
            && _items.TryDequeue(out var item)
        )
        {
            batch.Add(item.Encoded);
            batch.Blobs = item.Attachments?.Blobs;
        }

        batch.Rest.Dropped = _dropped;
        batch.Rest.End = _items.Count == 0 ? _end : null;
        _pulled = false;
        _dropped = 0;
        if (_blocked > 0)
        {
            Monitor.PulseAll(_items);
        }

        return batch;
    }

    /// <summary>An encoded item, with its attachments if it has any.</summary>
    private readonly record struct Item(
        ArraySegment<byte> Encoded,
        IOutgoingAttachments? Attachments
    );
}
