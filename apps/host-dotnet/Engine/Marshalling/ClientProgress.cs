namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Passes progress reports to the client. Unlike <see cref="Progress{T}"/> it reports at once, so
/// the reports keep their order and arrive before the result.
/// </summary>
internal sealed class ClientProgress<T>(IListener listener) : IProgress<T>
{
    private readonly Action<T> _report = (Action<T>)listener.AsDelegate(typeof(Action<T>));

    public void Report(T value) => _report(value);
}
