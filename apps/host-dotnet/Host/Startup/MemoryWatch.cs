namespace Outrigger;

/// <summary>Enforces <c>max-memory</c>.</summary>
internal static class MemoryWatch
{
    private const int IntervalMs = 50;

    public static void Start(long limit, Action<long> exceeded) =>
        new Thread(() => exceeded(AwaitExcess(limit))) { IsBackground = true, Name = "memory watch" }.Start();

    private static long AwaitExcess(long limit)
    {
        while (true)
        {
            Thread.Sleep(IntervalMs);
            if (Environment.WorkingSet <= limit)
            {
                continue;
            }

            // Garbage is not a leak.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
            var resident = Environment.WorkingSet;
            if (resident > limit)
            {
                return resident;
            }
        }
    }
}
