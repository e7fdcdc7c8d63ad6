namespace Outrigger;

/// <summary>The threads that run library code, which all clients share.</summary>
internal sealed class Scheduler
{
    private readonly LibraryThread[] _threads;
    private readonly SideThreads _beside = new(64);
    private readonly long _stuckMs;
    private readonly Log _log;

    public Scheduler(Settings settings, Log log)
    {
        _log = log;
        var apartment = settings.SingleThreadedApartment && OperatingSystem.IsWindows();
        Lane = new Lane(apartment ? new MessagePump() : null);
        _stuckMs = settings.StuckMs;
        _threads = new LibraryThread[settings.Concurrency];
        for (var i = 0; i < _threads.Length; i++)
        {
            _threads[i] = new LibraryThread(Lane, apartment);
        }
    }

    public Lane Lane { get; }

    /// <summary>For the answer to an asynchronous callback and the calls within it, which must not queue behind any other.</summary>
    public SideThreads Urgent { get; } = new(1024);

    public bool IsStuck => Array.Exists(_threads, thread => thread.IsStuck(_stuckMs));

    public CallRunner? RunningFor(Session session)
    {
        foreach (var thread in _threads)
        {
            if (thread.Call is { } call && call.Session == session)
            {
                return call;
            }
        }

        return null;
    }

    /// <summary>A thread-safe member runs <paramref name="beside"/> the library threads, and so at once.</summary>
    public void Post(IJob job, bool beside)
    {
        if (beside)
        {
            RunBeside(job);
        }
        else
        {
            Lane.Post(job);
        }
    }

    /// <summary>Runs clean-up on a library thread.</summary>
    public void Post(Action work) => Lane.Post(new Job(() => Quietly(work)));

    /// <summary>Runs library code whose failure no client is waiting to hear of.</summary>
    public void Quietly(Action work)
    {
        try
        {
            work();
        }
        catch (Exception error)
        {
            _log.Warn($"The library failed while it cleaned up: {Failures.Of(error).Message}");
        }
    }

    /// <summary>Runs the work on a library thread. What awaits it goes on elsewhere.</summary>
    public Task<T> Run<T>(Func<T> work)
    {
        var outcome = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Lane.Post(new Job(() =>
        {
            try
            {
                outcome.SetResult(work());
            }
            catch (Exception error)
            {
                outcome.SetException(error);
            }
        }));
        return outcome.Task;
    }

    // Kept apart, so that other calls do not allocate its closure.
    private void RunBeside(IJob job) => _beside.Run(() => job.Run(null));

    private sealed class Job(Action work) : IJob
    {
        public void Run(Lane? lane) => work();
    }
}
