namespace Outrigger.Engine.Objects;

/// <summary>
/// Disposes an object through whichever of the two disposal interfaces it implements.
/// </summary>
internal static class Disposal
{
    /// <summary>
    /// Starts disposing. The synchronous way is preferred, because it stays on the library thread.
    /// </summary>
    public static Task Start(object target)
    {
        if (target is not IDisposable disposable)
        {
            return (target as IAsyncDisposable)?.DisposeAsync().AsTask() ?? Task.CompletedTask;
        }

        disposable.Dispose();
        return Task.CompletedTask;
    }
}
