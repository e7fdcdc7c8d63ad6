namespace Outrigger.Engine.Scheduling;

/// <summary>A client's call, as the thread that runs it sees it.</summary>
internal interface IRunningCall
{
    /// <summary>An object that is the same for all the calls of one session.</summary>
    object Owner { get; }

    /// <summary>
    /// The tick count at which the call was cancelled, or <see cref="long.MaxValue"/>.
    /// </summary>
    long CancelledAt { get; }
}
