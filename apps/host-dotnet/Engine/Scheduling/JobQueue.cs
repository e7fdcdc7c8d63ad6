using System.Runtime.CompilerServices;
using Outrigger.Engine.Platform;
using Outrigger.Engine.Protocol;

namespace Outrigger.Engine.Scheduling;

/// <summary>
/// A queue of jobs. The threads that serve it take them in order, and dispatch window messages in
/// between if it has a message pump.
/// </summary>
internal sealed class JobQueue(MessagePump? pump = null) : IJobSource, IWaiter
{
    private const int Spins = 40;

    private readonly Queue<IJob> _jobs = new();
    private volatile int _count;
    private volatile bool _closed;
    private int _sleepers;
    private int _cancelledJobs;

    public bool IsEmpty => _count == 0;

    /// <summary>Whether a thread that serves the queue need not wait.</summary>
    public bool IsSatisfied => _count != 0 || _closed;

    /// <summary>Adds a job. Returns false if the queue is closed.</summary>
    public bool Post(IJob job)
    {
        lock (_jobs)
        {
            if (_closed)
            {
                return false;
            }

            _jobs.Enqueue(job);
            _count = _jobs.Count;
            if (_sleepers > 0)
            {
                Monitor.Pulse(_jobs);
            }
        }

        pump?.Wake();
        return true;
    }

    /// <summary>
    /// Notes that a queued job was cancelled, and removes all such jobs once they are half of the
    /// queue. Otherwise they could pile up behind a job that never ends.
    /// </summary>
    public void NoteCancelledJob()
    {
        lock (_jobs)
        {
            if (++_cancelledJobs * 2 < _jobs.Count)
            {
                return;
            }

            for (var left = _jobs.Count; left > 0; left--)
            {
                if (_jobs.Dequeue() is { IsCancelledInQueue: false } job)
                {
                    _jobs.Enqueue(job);
                }
            }

            (_count, _cancelledJobs) = (_jobs.Count, 0);
        }
    }

    /// <summary>Accepts no more jobs. Those that are already queued still run.</summary>
    public void Close()
    {
        lock (_jobs)
        {
            _closed = true;
            Monitor.PulseAll(_jobs);
        }
    }

    /// <summary>
    /// Runs jobs on this thread until the queue is closed and empty. <paramref name="carrier"/> is
    /// the shared memory, if any, through which the first is expected.
    /// </summary>
    public void Serve(ISharedCarrier? carrier = null)
    {
        var poller = Poller.Current;
        while (RunNext(poller, ref carrier)) { }
    }

    // This has a stack frame of its own, so that an idle thread does not keep its last job alive.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool RunNext(Poller poller, ref ISharedCarrier? carrier)
    {
        if (pump is not null)
        {
            MessagePump.DispatchPending();
        }

        if (!IsSatisfied)
        {
            Spin(poller, carrier);
        }

        carrier = null;
        if (!TryTake(out var job))
        {
            poller.WorkFor(null);
            job = pump is null ? Take() : TakeWhilePumping(pump);
        }

        if (job is null)
        {
            return false;
        }

        carrier = job.Carrier;
        poller.WorkFor(carrier);
        job.Run(this);
        return true;
    }

    /// <summary>
    /// In a series of calls, the next one arrives in moments. Spinning briefly costs less than
    /// waking a sleeping thread.
    /// </summary>
    private void Spin(Poller poller, ISharedCarrier? carrier)
    {
        if (carrier is not null)
        {
            poller.Poll(carrier, this);
            return;
        }

        // Another thread must read the stream, and may need this processor to do so.
        for (var spin = 0; spin < Spins && pump is null && !IsSatisfied; spin++)
        {
            Thread.SpinWait(20);
            Thread.Yield();
        }
    }

    /// <summary>
    /// Takes the next job, or null from a closed queue. Returns false if it would have to wait.
    /// </summary>
    private bool TryTake(out IJob? job)
    {
        lock (_jobs)
        {
            job = Dequeue();
            if (!IsEmpty)
            {
                // Several wake-ups can merge into one, so another thread may have missed its own.
                pump?.Wake();
            }

            return job is not null || _closed;
        }
    }

    /// <summary>Waits for the next job. Returns null once the queue is closed and empty.</summary>
    private IJob? Take()
    {
        lock (_jobs)
        {
            while (_jobs.Count == 0 && !_closed)
            {
                _sleepers++;
                Monitor.Wait(_jobs);
                _sleepers--;
            }

            return Dequeue();
        }
    }

    /// <summary>Waits for the next job, and dispatches window messages meanwhile.</summary>
    private IJob? TakeWhilePumping(MessagePump messages)
    {
        IJob? job;
        while (!TryTake(out job))
        {
            messages.Wait();
            MessagePump.DispatchPending();
        }

        return job;
    }

    private IJob? Dequeue()
    {
        _jobs.TryDequeue(out var job);
        _count = _jobs.Count;
        return job;
    }
}
