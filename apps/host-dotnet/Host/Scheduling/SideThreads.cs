namespace Outrigger;

/// <summary>
/// Threads for library code that runs beside the library thread. They are made on demand and end when idle. The
/// thread pool will not do, because gRPC needs it and this work may block.
/// </summary>
internal sealed class SideThreads(int most)
{
    private const int IdleMs = 10_000;

    private readonly Queue<Action> _work = new();
    private int _threads;
    private int _idle;

    public void Run(Action work)
    {
        lock (_work)
        {
            _work.Enqueue(work);
            Monitor.Pulse(_work);
            if (_work.Count <= _idle || _threads == most)
            {
                return;
            }

            _threads++;
        }

        new Thread(Serve, LibraryThread.StackBytes) { IsBackground = true, Name = "library side" }.UnsafeStart();
    }

    private void Serve()
    {
        while (RunNext())
        {
        }
    }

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
