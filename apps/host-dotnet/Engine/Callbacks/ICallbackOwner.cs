using Outrigger.Engine.Marshalling;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>What a callback asks of the table that it is registered in.</summary>
internal interface ICallbackOwner
{
    /// <summary>
    /// Calls the client, and waits for its answer unless the plan returns a task.
    /// </summary>
    object? Invoke(
        CallbackState state,
        CallPlan plan,
        object?[] arguments,
        uint member,
        Operation operation
    );

    /// <summary>Releases one pin, and drops the callback if its scope has then ended.</summary>
    void Unpin(CallbackState state);

    /// <summary>
    /// Ends the callback and tells the client. From then on, calling it does nothing.
    /// </summary>
    void Drop(CallbackState state);
}
