namespace Outrigger;

/// <summary>Unlike <see cref="Progress{T}"/> it reports at once, so reports keep their order and precede the result.</summary>
internal sealed class ClientProgress<T>(Listener listener) : IProgress<T>
{
    private readonly Action<T> _report = listener.As<Action<T>>();

    public void Report(T value) => _report(value);
}
