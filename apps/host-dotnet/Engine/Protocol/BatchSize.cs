namespace Outrigger.Engine.Protocol;

/// <summary>How large batches of messages, event items and cursor items grow.</summary>
internal static class BatchSize
{
    /// <summary>A batch takes nothing more once it has reached this size.</summary>
    public const int TargetBytes = 1 << 20;
}
