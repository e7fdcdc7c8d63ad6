using System.Runtime.CompilerServices;
using Outrigger.Engine.Protocol;

namespace Outrigger.Engine.Scheduling;

/// <summary>
/// Lets one thread read a session's shared memory itself while it waits for a job. It also keeps
/// track of the session, if any, that has been told that this thread is busy.
/// </summary>
internal sealed class Poller
{
    [ThreadStatic]
    private static Poller? s_current;

    private readonly SpinPolicy _policy = new(Environment.ProcessorCount);
    private ISharedCarrier? _busyWith;

    public static Poller Current => s_current ??= new Poller();

    /// <summary>Only this thread can promise a client to look for its calls.</summary>
    public bool IsOnlyLibraryThread { get; set; }

    /// <summary>Spins briefly on a session's ring, until the waiter is satisfied.</summary>
    public void Poll(ISharedCarrier carrier, IWaiter waiter)
    {
        // Parsing needs some stack, which a thread deep in the library's code may not have.
        if (RuntimeHelpers.TryEnsureSufficientExecutionStack())
        {
            WorkFor(carrier);
            carrier.Poll(waiter, _policy);
        }
    }

    /// <summary>
    /// Says whose job the thread runs next. It is null for one that came in another way, and before
    /// the thread sleeps.
    /// </summary>
    public void WorkFor(ISharedCarrier? carrier)
    {
        if (IsOnlyLibraryThread && carrier != _busyWith)
        {
            _busyWith?.SetBusy(false);
            _busyWith = carrier;
            carrier?.SetBusy(true);
        }
    }
}
