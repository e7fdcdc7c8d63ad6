using Outrigger.Engine.Marshalling;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// One of a client's functions or implementations. Only the library and the messages in progress
/// hold it. So it ends when its scope does or, at the latest, when it is collected because nothing
/// could call it.
/// </summary>
internal sealed class Callback(ICallbackOwner owner, CallPlans plans, uint id)
    : Listener(plans),
        IPinned
{
    ~Callback() => owner.Drop(State);

    public uint Id => id;

    public CallbackState State { get; } = new(id);

    /// <summary>Whether the callback is registered in this table and has not ended.</summary>
    public bool IsLiveIn(ICallbackOwner table) => table == owner && !State.Dropped;

    public void Unpin() => owner.Unpin(State);

    public override object? Receive(CallPlan plan, object?[] arguments) =>
        Receive(plan, arguments, 0, Operation.Unspecified);

    /// <summary>Calls one member of the client's implementation.</summary>
    public object? Receive(CallPlan plan, object?[] arguments, uint member, Operation operation)
    {
        var result = owner.Invoke(State, plan, arguments, member, operation);

        // The finalizer ignores pins, so its drop could otherwise overtake the invocation.
        GC.KeepAlive(this);
        return result;
    }
}
