using Outrigger.V1;

namespace Outrigger.Engine.Values;

/// <summary>
/// Ends a call with a failure that the host itself has determined. It is never thrown through
/// library code.
/// </summary>
internal sealed class FailureException(Failure failure) : Exception(failure.Message)
{
    public Failure Failure => failure;
}
