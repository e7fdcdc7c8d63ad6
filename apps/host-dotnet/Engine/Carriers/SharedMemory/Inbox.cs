using System.Diagnostics;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>
/// The receiving half of a shared session. Any thread may read through it, and one at a time may
/// poll. It keeps <c>HostState</c> true, and looks at both rings after each change of it. A breach
/// of the protocol is reported to <paramref name="fail"/>.
/// </summary>
internal sealed class Inbox(
    SharedRegion region,
    FrameReader reader,
    Outbox outbox,
    Action<Exception> fail
)
{
    /// <summary>A client that has just been woken is waited for this many times as long.</summary>
    private const int WakingFactor = 3;

    /// <summary>How long a poll goes on while nothing arrives: 100 µs.</summary>
    private static readonly long SpinTicks = Stopwatch.Frequency / 10_000;

    /// <summary>A wait of this length has lost its processor to other work: 1 ms.</summary>
    private static readonly long LateTicks = Stopwatch.Frequency / 1000;

    private readonly Lock _lock = new();
    private volatile bool _polled;
    private volatile bool _closed;
    private bool _busy;
    private bool _mayBeBusy = true;

    /// <summary>Whether a frame, in either direction, has begun and has not ended.</summary>
    public bool IsStreaming => reader.IsInFrame || !outbox.IsIdle;

    private bool HasWork => (reader.HasInput && !outbox.IsBacklogged) || outbox.CanContinue;

    /// <summary>Reads, and writes what was waiting for room.</summary>
    public void Look()
    {
        lock (_lock)
        {
            LookWhileLocked();
        }
    }

    /// <inheritdoc cref="ISharedCarrier.Poll"/>
    public void Poll(IWaiter waiter, SpinPolicy policy)
    {
        if (_polled || !policy.ShouldSpin() || !TryBeginPolling())
        {
            return;
        }

        try
        {
            Spin(waiter, policy);
        }
        finally
        {
            lock (_lock)
            {
                _polled = false;
                Announce();
            }
        }
    }

    /// <inheritdoc cref="ISharedCarrier.SetBusy"/>
    public void SetBusy(bool busy)
    {
        lock (_lock)
        {
            _busy = busy;
            Announce();
        }
    }

    /// <inheritdoc cref="ISharedCarrier.CatchUp"/>
    public void CatchUp()
    {
        lock (_lock)
        {
            _mayBeBusy = false;
            Announce();
            Read();
        }
    }

    /// <summary>
    /// Stops reading. When this returns, the inbox never touches the memory again.
    /// </summary>
    public void Close()
    {
        lock (_lock)
        {
            _closed = true;
        }

        // A polling thread reads the counts without the lock. It stops as soon as it sees the flag.
        SpinWait.SpinUntil(() => !_polled);
    }

    private bool TryBeginPolling()
    {
        lock (_lock)
        {
            if (_polled || _closed)
            {
                return false;
            }

            _polled = true;
            region.Swap(Word.HostState, (uint)HostState.Polling);
            return true;
        }
    }

    /// <summary>Spins until the waiter is satisfied, or nothing has moved for a while.</summary>
    private void Spin(IWaiter waiter, SpinPolicy policy)
    {
        var patience = SpinTicks * (outbox.WokeClient ? WakingFactor : 1);
        while (!waiter.IsSatisfied && !_closed)
        {
            // What was there before the spin began says nothing about spinning.
            if (!HasWork)
            {
                if (!AwaitWork(waiter, patience))
                {
                    policy.NoteMiss();
                    return;
                }

                policy.NoteHit();
            }

            Look();
        }
    }

    /// <summary>Returns false if nothing has happened in this many ticks.</summary>
    private bool AwaitWork(IWaiter waiter, long patience)
    {
        var start = Stopwatch.GetTimestamp();
        while (!HasWork && !waiter.IsSatisfied)
        {
            // Under load a yield gives away a whole time slice, so a wait for a call never yields.
            // Within a large frame it pays. If both sides are on one processor, the client can go
            // on copying, and the system sees two threads that want to run and moves one of them.
            if (IsStreaming)
            {
                Thread.Yield();
            }
            else
            {
                Thread.SpinWait(1);
            }

            var waited = Stopwatch.GetTimestamp() - start;
            if (waited > patience)
            {
                return waited < LateTicks && HasWork;
            }
        }

        return true;
    }

    /// <summary>
    /// Publishes the state, and then looks for what the client wrote without ringing.
    /// </summary>
    private void Announce()
    {
        if (_polled || _closed)
        {
            return;
        }

        var state = _busy && _mayBeBusy ? HostState.Busy : HostState.Unspecified;
        region.Swap(Word.HostState, (uint)state);
        LookWhileLocked();
    }

    private void LookWhileLocked()
    {
        outbox.Flush();
        if (!outbox.IsBacklogged)
        {
            Read();
        }
    }

    private void Read()
    {
        try
        {
            if (!_closed && reader.HasInput && reader.Read())
            {
                outbox.Wake(region.TakeClientState(), now: false);
            }
        }
        catch (Exception error)
        {
            // The caller may be the library's thread, which must go on for the other clients.
            _closed = true;
            fail(error);
        }
    }
}
