namespace Outrigger;

/// <summary>Disposes an object in the way that it offers.</summary>
internal static class Disposal
{
    /// <summary>The synchronous way comes first, because it stays on the library thread.</summary>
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
