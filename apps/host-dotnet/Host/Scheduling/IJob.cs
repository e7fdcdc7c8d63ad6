namespace Outrigger;

/// <summary>Work that may run library code. It throws nothing.</summary>
internal interface IJob
{
    /// <summary>It no longer needs to run.</summary>
    bool IsWithdrawn => false;

    /// <param name="lane">The lane that it was taken from, if any.</param>
    void Run(Lane? lane);
}
