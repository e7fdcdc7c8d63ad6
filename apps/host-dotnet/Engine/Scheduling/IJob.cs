using Outrigger.Engine.Protocol;

namespace Outrigger.Engine.Scheduling;

/// <summary>The queue that a job was taken from, as far as the job may see it.</summary>
internal interface IJobSource
{
    /// <summary>Whether no other job is waiting, so that the thread has time to spare.</summary>
    bool IsEmpty { get; }
}

/// <summary>A piece of work that may run library code.</summary>
internal interface IJob
{
    /// <summary>
    /// Whether the job was cancelled before it started, so that its queue may drop it.
    /// </summary>
    bool IsCancelledInQueue => false;

    /// <summary>The shared memory that the job came through, where the next may follow.</summary>
    ISharedCarrier? Carrier => null;

    /// <summary>
    /// Does the work, and never throws. The queue is null if the job did not come from one.
    /// </summary>
    void Run(IJobSource? queue);
}
