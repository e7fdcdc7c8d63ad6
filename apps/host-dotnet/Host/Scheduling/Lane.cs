using System.Runtime.CompilerServices;

namespace Outrigger;

/// <summary>A queue of jobs, which the threads that serve it take in order.</summary>
internal sealed class Lane(MessagePump? pump = null)
{
    private const int Spins = 40;

    private readonly Queue<IJob> _jobs = new();
    private volatile int _count;
    private volatile bool _closed;
    private int _sleepers;
    private int _withdrawn;

    public bool IsEmpty => _count == 0;

    /// <summary>Returns false if the lane is closed.</summary>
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

    /// <summary>Keeps withdrawn jobs from piling up behind one that never ends.</summary>
    public void NoteWithdrawal()
    {
        lock (_jobs)
        {
            if (++_withdrawn * 2 < _jobs.Count)
            {
                return;
            }

            for (var left = _jobs.Count; left > 0; left--)
            {
                if (_jobs.Dequeue() is { IsWithdrawn: false } job)
                {
                    _jobs.Enqueue(job);
                }
            }

            (_count, _withdrawn) = (_jobs.Count, 0);
        }
    }

    /// <summary>Takes no more jobs. Those that it has are still run.</summary>
    public void Close()
    {
        lock (_jobs)
        {
            _closed = true;
            Monitor.PulseAll(_jobs);
        }
    }

    /// <summary>Runs jobs on this thread until the lane is closed and empty.</summary>
    public void Serve()
    {
        while (RunNext())
        {
        }
    }

    // Its own frame, so that an idle thread does not keep its last job from the collector.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private bool RunNext()
    {
        var job = pump is null ? Take() : TakeWhilePumping(pump);
        job?.Run(this);
        return job is not null;
    }

    private IJob? Take()
    {
        // In a run of calls the next one is moments away, and waking a sleeping thread costs more than this.
        for (var spin = 0; spin < Spins && _count == 0 && !_closed; spin++)
        {
            Thread.SpinWait(20);
            Thread.Yield();
        }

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

    private IJob TakeWhilePumping(MessagePump messages)
    {
        while (true)
        {
            MessagePump.DispatchPending();
            lock (_jobs)
            {
                if (Dequeue() is { } job)
                {
                    if (!IsEmpty)
                    {
                        // Wake-ups merge, so another thread may have missed one.
                        messages.Wake();
                    }

                    return job;
                }
            }

            messages.Wait();
        }
    }

    private IJob? Dequeue()
    {
        _jobs.TryDequeue(out var job);
        _count = _jobs.Count;
        return job;
    }
}
