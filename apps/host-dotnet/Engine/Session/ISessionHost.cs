using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>What a session needs from the host that it runs in.</summary>
internal interface ISessionHost
{
    Limits Limits { get; }

    Scheduler Scheduler { get; }

    Journal Journal { get; }

    /// <summary>Where clients may offer shared memory. It is null if they may not.</summary>
    ISharedMemoryFolder? SharedMemory { get; }

    /// <summary>Whether the host is shutting down, and so starts no new calls.</summary>
    bool IsDraining { get; }

    /// <summary>Forgets a session that has ended and has released what it owned.</summary>
    void Remove(string name);
}
