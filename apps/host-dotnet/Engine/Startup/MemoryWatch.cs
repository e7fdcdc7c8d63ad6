using Outrigger.Engine.Platform;

namespace Outrigger.Engine.Startup;

/// <summary>
/// Enforces the <c>max-memory</c> setting by polling the process's resident size.
/// </summary>
internal static class MemoryWatch
{
    private const int IntervalMs = 50;

    /// <summary>
    /// Starts watching. <paramref name="exceeded"/> is given the size that broke the limit.
    /// </summary>
    public static void Start(long limit, Action<long> exceeded) =>
        new Thread(() => exceeded(AwaitExcess(limit)))
        {
            IsBackground = true,
            Name = "memory watch",
        }.Start();

    /// <summary>Waits until the resident size is over the limit, and returns it.</summary>
    private static long AwaitExcess(long limit)
    {
        while (true)
        {
            Thread.Sleep(IntervalMs);
            if (Environment.WorkingSet <= limit)
            {
                continue;
            }

            // Only memory that survives a full collection counts against the limit.
            RuntimeFeatures.ReleaseUnusedMemory();
            var resident = Environment.WorkingSet;
            if (resident > limit)
            {
                return resident;
            }
        }
    }
}
