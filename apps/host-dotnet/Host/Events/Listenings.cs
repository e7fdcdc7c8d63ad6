namespace Outrigger;

/// <summary>Which events a client's callbacks and subscriptions listen to. Changing that runs library code.</summary>
internal sealed class Listenings(Session session)
{
    private readonly Dictionary<Listener, List<EventHub.Source>> _sources = [];

    public void Add(EventHub.Source source, Listener listener)
    {
        // Its stream may be over already, and then nothing would remove it.
        if (listener is Sink { Subscription.IsSealed: true } || session.HasEnded)
        {
            return;
        }

        session.Library.EventHub.Add(source, listener, session.Library);
        lock (_sources)
        {
            _sources.TryAdd(listener, []);
            _sources[listener].Add(source);
        }
    }

    /// <summary>A subscription that still listens, though its stream may be over.</summary>
    public Sink? FindSink(uint id)
    {
        lock (_sources)
        {
            return _sources.Keys.OfType<Sink>().FirstOrDefault(sink => sink.Id == id);
        }
    }

    public void Remove(Listener listener)
    {
        List<EventHub.Source>? sources;
        lock (_sources)
        {
            _sources.Remove(listener, out sources);
        }

        if (sources is not null && listener is Callback callback)
        {
            session.Callbacks.Drop(callback.Registration);
        }

        sources?.ForEach(source => session.Library.EventHub.Remove(source, listener));
    }

    /// <summary>Ends those that listen to an object that was disposed.</summary>
    public void EndFor(object receiver) => EndWhere(source => ReferenceEquals(source.Receiver, receiver));

    public void EndAll() => EndWhere(_ => true);

    private void EndWhere(Predicate<EventHub.Source> ends)
    {
        Listener[] ending;
        lock (_sources)
        {
            ending = _sources.Count == 0 ? [] : [.. _sources.Where(entry => entry.Value.Exists(ends)).Select(entry => entry.Key)];
        }

        foreach (var listener in ending)
        {
            (listener as Sink)?.Subscription.Seal();
            // A disposed object may refuse to have a handler removed.
            session.Scheduler.Quietly(() => Remove(listener));
        }
    }
}
