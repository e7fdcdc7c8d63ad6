using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>How large batches of messages, event items and cursor items grow.</summary>
internal static class BatchSize
{
    /// <summary>A batch takes nothing more once it has reached this size.</summary>
    public const int TargetBytes = 1 << 20;

    // The room that a batch may need besides one value of the greatest size.
    private const ulong RoomBytes = 4 << 20;

    /// <summary>Returns the size of the largest batch that a client may send.</summary>
    public static int MaxBytes(Limits limits) =>
        (int)Math.Min(limits.MaxValueBytes + RoomBytes, int.MaxValue);
}
