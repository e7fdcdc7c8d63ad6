namespace Outrigger;

/// <summary>
/// A thread that runs the clients' calls. Like a console program's, it has no synchronization context, so a
/// library that blocks on its own tasks does not deadlock.
/// </summary>
internal sealed class LibraryThread
{
    /// <summary>What a program's main thread has on Linux, and so what libraries are tested with.</summary>
    public const int StackBytes = 8 << 20;

    [ThreadStatic]
    private static LibraryThread? s_current;

    private volatile CallRunner? _call;
    private long _since;

    public LibraryThread(Lane lane, bool apartment)
    {
        var thread = new Thread(
            () =>
            {
                s_current = this;
                lane.Serve();
            },
            StackBytes)
        { IsBackground = true, Name = "library" };
        if (apartment && OperatingSystem.IsWindows())
        {
            thread.SetApartmentState(ApartmentState.STA);
        }

        thread.Start();
    }

    public static LibraryThread? Current => s_current;

    /// <summary>The outermost call that holds the thread.</summary>
    public CallRunner? Call
    {
        get => _call;
        set
        {
            Volatile.Write(ref _since, Environment.TickCount64);
            _call = value;
        }
    }

    public bool IsStuck(long stuckMs)
    {
        const int cancelledMs = 1000;
        var now = Environment.TickCount64;
        return _call is { } call && (now - Volatile.Read(ref _since) > stuckMs || now - call.CancelledAt > cancelledMs);
    }
}
