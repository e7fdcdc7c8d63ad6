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

    private readonly Lock _lock = new();
    private volatile bool _polled;
    private volatile bool _closed;
    private bool _busy;
    private bool _mayBeBusy = true;

    /// <summary>Whether a frame from the client has begun and has not ended.</summary>
    public bool IsInFrame => reader.IsInFrame;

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

    /// <summary>
    /// Spins until the waiter is satisfied, or nothing has moved for a while. It never yields,
    /// since under load that would give away a whole time slice.
    /// </summary>
    private void Spin(IWaiter waiter, SpinPolicy policy)
    {
        var patience = SpinTicks * (outbox.WokeClient ? WakingFactor : 1);
        long deadline = 0;
        while (!waiter.IsSatisfied && !_closed)
        {
            if (HasWork)
            {
                // What was there before the spin began says nothing about spinning.
                if (deadline != 0)
                {
                    policy.NoteHit();
                }

                Look();
                deadline = 0;
            }
            else if (deadline == 0)
            {
                deadline = Stopwatch.GetTimestamp() + patience;
            }
            else if (Stopwatch.GetTimestamp() < deadline)
            {
                Thread.SpinWait(1);
            }
            else
            {
                policy.NoteMiss();
                return;
            }
        }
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
