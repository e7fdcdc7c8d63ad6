using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// The sessions of all the host's clients. A session stays here until what it owned has been
/// released.
/// </summary>
internal sealed class SessionTable(
    Limits limits,
    Scheduler scheduler,
    Journal journal,
    ISharedMemoryFolder? sharedMemory,
    Log log
) : ISessionHost
{
    private const int SendMs = 250;

    private readonly Dictionary<string, Session> _sessions = [];
    private volatile bool _draining;

    public Limits Limits => limits;

    public Scheduler Scheduler => scheduler;

    public Journal Journal => journal;

    public ISharedMemoryFolder? SharedMemory => sharedMemory;

    public bool IsDraining => _draining;

    /// <summary>
    /// Starts a session and welcomes its client, unless the host is full or shutting down.
    /// </summary>
    public Session Open(ServedLibrary library, ICarrier carrier, string memoryName)
    {
        var session = new Session(this, library, carrier, memoryName);
        lock (_sessions)
        {
            if (_draining)
            {
                throw new StatusException(StreamStatus.Unavailable, "The host is shutting down.");
            }

            if (
                _sessions.Count >= limits.MaxClients
                && _sessions.Values.Count(other => !other.HasEnded) >= limits.MaxClients
            )
            {
                throw new StatusException(
                    StreamStatus.ResourceExhausted,
                    $"The host has as many clients as maxClients allows ({limits.MaxClients})."
                );
            }

            _sessions.Add(session.Name, session);
        }

        log.Debug("A client attached.");
        var welcome = new Welcome
        {
            Session = session.Name,
            Pid = (uint)Environment.ProcessId,
            Limits = limits,
            SharesMemory = session.Carriers.MayShareMemory,
            TakesLinks = scheduler.HasOneThread,
        };
        session.SendQueue.Send(new HostMessage { Welcome = welcome }, now: true);
        return session;
    }

    public Session? Find(string name)
    {
        lock (_sessions)
        {
            return _sessions.GetValueOrDefault(name);
        }
    }

    public void Remove(string name)
    {
        lock (_sessions)
        {
            _sessions.Remove(name);
        }

        log.Debug("A client left.");
    }

    /// <summary>Refuses new clients and calls, and waits for the calls already taken.</summary>
    public void Drain(long milliseconds)
    {
        // A call that waits in a ring for the busy library thread was sent in time.
        Array.ForEach(All(), session => session.SendQueue.Shared?.CatchUp());
        _draining = true;
        Await(session => session.Calls.IsEmpty && session.SendQueue.IsIdle, milliseconds);
    }

    /// <summary>
    /// Ends every session, and waits for a limited time for their objects to be disposed.
    /// </summary>
    public void EndAll(int milliseconds)
    {
        _draining = true;
        var all = All();
        Array.ForEach(all, session =>
            session.End(Failures.Unavailable("The host is shutting down.").Failure)
        );
        Task.WaitAll(Array.ConvertAll(all, session => session.Released), milliseconds);
    }

    /// <summary>Whether no call has run for this long, and nothing waits to be sent.</summary>
    public bool HasBeenIdleFor(long milliseconds) =>
        scheduler.HasBeenIdleFor(milliseconds)
        && Array.TrueForAll(All(), session => session.SendQueue.IsIdle);

    /// <summary>Gives the results that are ready a moment to leave the process.</summary>
    public void AwaitSent()
    {
        // A carrier does not say when its own buffers are empty, so they get a fixed time.
        const int socketMs = 20;
        if (Array.Exists(All(), session => !session.HasEnded))
        {
            Await(session => session.SendQueue.IsIdle, SendMs);
            Thread.Sleep(socketMs);
        }
    }

    private Session[] All()
    {
        lock (_sessions)
        {
            return [.. _sessions.Values];
        }
    }

    private void Await(Predicate<Session> done, long milliseconds) =>
        SpinWait.SpinUntil(
            () => Array.TrueForAll(All(), done),
            TimeSpan.FromMilliseconds(milliseconds)
        );
}
