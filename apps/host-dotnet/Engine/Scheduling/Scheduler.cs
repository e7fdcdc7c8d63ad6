using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Platform;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Scheduling;

/// <summary>Owns the threads that run library code. All clients share them.</summary>
internal sealed class Scheduler
{
    private readonly LibraryThread[] _threads;
    private readonly WorkerPool _threadSafeWorkers = new(64);
    private readonly long _stuckMs;
    private readonly Log _log;

    public Scheduler(Settings settings, Log log)
    {
        _log = log;
        var apartment = settings.SingleThreadedApartment && RuntimeFeatures.HasApartments;
        Queue = new JobQueue(apartment ? new MessagePump() : null);
        _stuckMs = settings.StuckMs;
        _threads = new LibraryThread[settings.Concurrency];
        for (var i = 0; i < _threads.Length; i++)
        {
            _threads[i] = new LibraryThread(Queue, apartment, HasOneThread);
        }
    }

    /// <summary>The queue that the library threads serve.</summary>
    public JobQueue Queue { get; }

    /// <summary>
    /// The threads that handle the answer to an asynchronous callback, and the calls made within
    /// it. That work must not queue behind any other.
    /// </summary>
    public WorkerPool CallbackWorkers { get; } = new(1024);

    /// <summary>Whether calls run one at a time, and so strictly in order.</summary>
    public bool HasOneThread => _threads.Length == 1;

    public bool IsStuck => Array.Exists(_threads, thread => thread.IsStuck(_stuckMs));

    /// <summary>Whether no library thread has run a call for this long.</summary>
    public bool HasBeenIdleFor(long milliseconds) =>
        Array.TrueForAll(_threads, thread => thread.HasBeenIdleFor(milliseconds));

    /// <summary>
    /// Returns one of this owner's calls that is running on a library thread, if any is.
    /// </summary>
    public IRunningCall? FindRunning(object owner)
    {
        foreach (var thread in _threads)
        {
            if (thread.Call is { } call && ReferenceEquals(call.Owner, owner))
            {
                return call;
            }
        }

        return null;
    }

    /// <summary>
    /// Queues a call. One of a thread-safe member runs at once on a worker thread instead.
    /// </summary>
    public void Post(IJob job, bool threadSafe)
    {
        if (threadSafe)
        {
            RunOnWorker(job);
        }
        else
        {
            Queue.Post(job);
        }
    }

    /// <summary>Runs clean-up on a library thread.</summary>
    public void Post(Action work) => Queue.Post(new Job(() => RunAndLogErrors(work)));

    /// <summary>
    /// Runs library code whose result no client is waiting for, and logs any failure.
    /// </summary>
    public void RunAndLogErrors(Action work)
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

    /// <summary>
    /// Runs the work on a library thread. Code that awaits the task continues on another thread.
    /// </summary>
    public Task<T> Run<T>(Func<T> work)
    {
        var outcome = new TaskCompletionSource<T>(
            TaskCreationOptions.RunContinuationsAsynchronously
        );
        Queue.Post(
            new Job(() =>
            {
                try
                {
                    outcome.SetResult(work());
                }
                catch (Exception error)
                {
                    outcome.SetException(error);
                }
            })
        );
        return outcome.Task;
    }

    // This is a separate method, so that other calls do not allocate its closure.
    private void RunOnWorker(IJob job) => _threadSafeWorkers.Run(() => job.Run(null));

    /// <summary>A job for the host's own work, such as loading and clean-up.</summary>
    private sealed class Job(Action work) : IJob
    {
        public void Run(IJobSource? queue) => work();
    }
}
