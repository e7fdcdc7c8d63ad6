namespace Outrigger;

/// <summary>Ends a call with a failure that is already worked out. It is never thrown through library code.</summary>
internal sealed class Refusal(Failure failure) : Exception(failure.Message)
{
    public Failure Failure => failure;
}
