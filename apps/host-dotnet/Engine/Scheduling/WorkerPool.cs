namespace Outrigger.Engine.Scheduling;

/// <summary>
/// Threads for library code that runs outside the library threads. They start on demand and end
/// when idle. The .NET thread pool is not used, because the carrier needs it and this work may
/// block.
/// </summary>
internal sealed class WorkerPool(int max)
{
    private const int IdleMs = 10_000;

    private readonly Queue<Action> _work = new();
    private int _threads;
    private int _idle;

    /// <summary>
    /// Queues the work, and starts a thread if none is idle and the limit allows it.
    /// </summary>
    public void Run(Action work)
    {
        lock (_work)
        {
            _work.Enqueue(work);
            Monitor.Pulse(_work);
            if (_work.Count <= _idle || _threads == max)
            {
                return;
            }

            _threads++;
        }

        new Thread(Serve, LibraryThread.StackBytes)
        {
            IsBackground = true,
            Name = "library side",
        }.UnsafeStart();
    }

    private void Serve()
    {
        while (RunNext()) { }
    }

    /// <summary>
    /// Runs one piece of work. Returns false if this thread has been idle for too long.
    /// </summary>
    private bool RunNext()
    {
        Action? work;
        lock (_work)
        {
            while (!_work.TryDequeue(out work))
            {
                _idle++;
                var woken = Monitor.Wait(_work, IdleMs);
                _idle--;
                if (!woken && _work.Count == 0)
                {
                    _threads--;
                    return false;
                }
            }
        }

        work();
        return true;
    }
}
