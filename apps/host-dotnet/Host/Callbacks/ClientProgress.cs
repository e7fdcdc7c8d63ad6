namespace Outrigger;

/// <summary>Unlike <see cref="Progress{T}"/> it reports at once, so reports keep their order and precede the result.</summary>
internal sealed class ClientProgress<T>(Recipient recipient) : IProgress<T>
{
    private readonly Action<T> _report = recipient.As<Action<T>>();

    public void Report(T value) => _report(value);
}
