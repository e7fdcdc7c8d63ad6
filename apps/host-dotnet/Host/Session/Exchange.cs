namespace Outrigger;

/// <summary>What an operation works with.</summary>
internal readonly record struct Exchange(CallRunner Runner, Call Call, Delivery Delivery, Outbound Outbound)
{
    public Session Session => Runner.Session;

    public Library Library => Runner.Session.Library;

    public object Target => Session.Handles.Find(Call.Target);

    public Value OnlyArgument => Call.Arguments is [var only] ? only : throw Failures.Invalid("The operation takes one argument.");
}
