using Outrigger.Engine.Platform;

namespace Outrigger.Engine.Scheduling;

/// <summary>
/// A thread that runs the clients' calls. Like a console program's, it has no synchronization
/// context, so a library that blocks on its own tasks does not deadlock.
/// </summary>
internal sealed class LibraryThread
{
    /// <summary>
    /// The stack size of a program's main thread on Linux, which is what libraries are tested with.
    /// </summary>
    public const int StackBytes = 8 << 20;

    [ThreadStatic]
    private static LibraryThread? s_current;

    private volatile IRunningCall? _call;
    private long _since;

    public LibraryThread(JobQueue queue, bool apartment, bool isOnly)
    {
        var thread = new Thread(
            () =>
            {
                s_current = this;
                Poller.Current.IsOnlyLibraryThread = isOnly;
                queue.Serve();
            },
            StackBytes
        )
        {
            IsBackground = true,
            Name = "library",
        };
        if (apartment)
        {
            RuntimeFeatures.UseSingleThreadedApartment(thread);
        }

        thread.Start();
    }

    public static LibraryThread? Current => s_current;

    /// <summary>The outermost call that is running on the thread.</summary>
    public IRunningCall? Call
    {
        get => _call;
        set
        {
            Volatile.Write(ref _since, Environment.TickCount64);
            _call = value;
        }
    }

    public bool HasBeenIdleFor(long milliseconds) =>
        _call is null && Environment.TickCount64 - Volatile.Read(ref _since) >= milliseconds;

    /// <summary>
    /// Whether its call has run for too long, or has ignored its cancellation for a second.
    /// </summary>
    public bool IsStuck(long stuckMs)
    {
        const int cancelledMs = 1000;
        var now = Environment.TickCount64;
        return _call is { } call
            && (now - Volatile.Read(ref _since) > stuckMs || now - call.CancelledAt > cancelledMs);
    }
}
