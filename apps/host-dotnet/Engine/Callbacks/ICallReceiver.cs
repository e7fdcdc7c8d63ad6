using Outrigger.Engine.Marshalling;

namespace Outrigger.Engine.Callbacks;

/// <summary>The destination of the calls that the library makes through a facade.</summary>
internal interface ICallReceiver
{
    /// <summary>
    /// Handles one call, on whichever thread the library made it. A null result stands for the
    /// default value of the result's type.
    /// </summary>
    object? Receive(CallPlan plan, object?[] arguments);
}
