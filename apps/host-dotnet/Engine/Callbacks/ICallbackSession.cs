using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>A client's call during which the library invokes a callback.</summary>
internal interface IActiveCall
{
    uint Id { get; }

    /// <summary>Makes the call fail in this way, whatever the library goes on to do.</summary>
    void FailWith(Failure failure);
}

/// <summary>What callbacks and subscriptions need from the session that they belong to.</summary>
internal interface ICallbackSession
{
    Limits Limits { get; }

    Scheduler Scheduler { get; }

    CallPlans Plans { get; }

    SendQueue SendQueue { get; }

    MarshallingContext Marshalling { get; }

    /// <summary>Whether the client has left.</summary>
    bool HasEnded { get; }

    /// <summary>Whether the innermost call on this thread is one of this session's.</summary>
    bool OwnsCurrentCall { get; }

    /// <summary>
    /// Returns the call that an invocation belongs to (see <c>Invoke.call</c>), given the id of the
    /// last call that passed its callback.
    /// </summary>
    IActiveCall? FindCallInProgress(uint passedBy);
}
