using Grpc.Core;

namespace Outrigger;

/// <summary>The host's clients. A session is here until what it owned has been released.</summary>
internal sealed class Sessions(Limits limits, Scheduler scheduler, Journal journal, Log log)
{
    private const int SendMs = 250;

    private readonly Dictionary<string, Session> _sessions = [];
    private volatile bool _draining;

    public Limits Limits => limits;

    public Scheduler Scheduler => scheduler;

    public Journal Journal => journal;

    public bool IsDraining => _draining;

    public Session Open(Library library, Outbox outbox)
    {
        var session = new Session(this, library, outbox);
        lock (_sessions)
        {
            if (_draining)
            {
                throw new RpcException(new Status(StatusCode.Unavailable, "The host is shutting down."));
            }

            if (_sessions.Count >= limits.MaxClients && _sessions.Values.Count(other => !other.HasEnded) >= limits.MaxClients)
            {
                throw new RpcException(new Status(
                    StatusCode.ResourceExhausted, $"The host has as many clients as maxClients allows ({limits.MaxClients})."));
            }

            _sessions.Add(session.Name, session);
        }

        log.Debug("A client attached.");
        var welcome = new Welcome { Session = session.Name, Pid = (uint)Environment.ProcessId, Limits = limits };
        outbox.Send(new HostMessage { Welcome = welcome }, now: true);
        return session;
    }

    public Session? Find(string name)
    {
        lock (_sessions)
        {
            return _sessions.GetValueOrDefault(name);
        }
    }

    public void Remove(Session session)
    {
        lock (_sessions)
        {
            _sessions.Remove(session.Name);
        }

        log.Debug("A client left.");
    }

    /// <summary>Refuses new clients and calls, and waits for the calls already taken.</summary>
    public void Drain(long milliseconds)
    {
        _draining = true;
        Await(session => session.Calls.IsEmpty && session.Outbox.IsIdle, milliseconds);
    }

    public void EndAll(int milliseconds)
    {
        _draining = true;
        var all = All();
        Array.ForEach(all, session => session.End(Failures.Unavailable("The host is shutting down.").Failure));
        Task.WaitAll(Array.ConvertAll(all, session => session.Released), milliseconds);
    }

    /// <summary>Gives the results that are ready a moment to leave the process.</summary>
    public void AwaitSent()
    {
        // Kestrel does not say when its own buffers are empty.
        const int socketMs = 20;
        if (Array.Exists(All(), session => !session.HasEnded))
        {
            Await(session => session.Outbox.IsIdle, SendMs);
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
        SpinWait.SpinUntil(() => Array.TrueForAll(All(), done), TimeSpan.FromMilliseconds(milliseconds));
}
