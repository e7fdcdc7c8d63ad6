using Outrigger.Engine.Callbacks;

namespace Outrigger.Engine.Events;

/// <summary>
/// Records which events a client's callbacks and subscriptions listen to. Adding or removing a
/// registration runs library code.
/// </summary>
internal sealed class EventRegistrations(
    ICallbackSession session,
    EventHub hub,
    CallbackTable callbacks
)
{
    private readonly Dictionary<Listener, List<EventHub.Source>> _sources = [];

    public void Add(EventHub.Source source, Listener listener)
    {
        // The subscription or the session may have ended already, and then nothing would ever
        // remove the registration.
        if (listener is Sink { Subscription.IsSealed: true } || session.HasEnded)
        {
            return;
        }

        hub.Add(source, listener);
        lock (_sources)
        {
            _sources.TryAdd(listener, []);
            _sources[listener].Add(source);
        }
    }

    /// <summary>
    /// Finds a subscription that is still registered, although its stream may have ended.
    /// </summary>
    public Sink? FindSink(uint id)
    {
        lock (_sources)
        {
            return _sources.Keys.OfType<Sink>().FirstOrDefault(sink => sink.Id == id);
        }
    }

    /// <summary>
    /// Removes a listener from all its events. A callback that was listening is then dropped.
    /// </summary>
    public void Remove(Listener listener)
    {
        List<EventHub.Source>? sources;
        lock (_sources)
        {
            _sources.Remove(listener, out sources);
        }

        if (sources is not null && listener is Callback callback)
        {
            callbacks.Drop(callback.State);
        }

        sources?.ForEach(source => hub.Remove(source, listener));
    }

    /// <summary>Ends the registrations on an object that was disposed.</summary>
    public void EndFor(object receiver) =>
        EndWhere(source => ReferenceEquals(source.Receiver, receiver));

    public void EndAll() => EndWhere(_ => true);

    private void EndWhere(Predicate<EventHub.Source> ends)
    {
        Listener[] ending;
        lock (_sources)
        {
            ending =
                _sources.Count == 0
                    ? []
                    :
                    [
                        .. _sources
                            .Where(entry => entry.Value.Exists(ends))
                            .Select(entry => entry.Key),
                    ];
        }

        foreach (var listener in ending)
        {
            (listener as Sink)?.Subscription.Seal();
            // A disposed object may refuse to have a handler removed.
            session.Scheduler.RunAndLogErrors(() => Remove(listener));
        }
    }
}
