namespace Outrigger;

/// <summary>Which events a client's callbacks and subscriptions listen to. Changing that runs library code.</summary>
internal sealed class Listeners(Session session)
{
    private readonly Dictionary<Recipient, List<Hooks.Source>> _sources = [];

    public void Add(Hooks.Source source, Recipient listener)
    {
        // Its stream may be over already, and then nothing would remove it.
        if (listener is Subscription { Queue.IsSealed: true } || session.HasEnded)
        {
            return;
        }

        session.Library.Hooks.Add(source, listener, session.Library);
        lock (_sources)
        {
            _sources.TryAdd(listener, []);
            _sources[listener].Add(source);
        }
    }

    /// <summary>A subscription that still listens, though its stream may be over.</summary>
    public Subscription? FindSink(uint id)
    {
        lock (_sources)
        {
            return _sources.Keys.OfType<Subscription>().FirstOrDefault(subscription => subscription.Id == id);
        }
    }

    public void Remove(Recipient listener)
    {
        List<Hooks.Source>? sources;
        lock (_sources)
        {
            _sources.Remove(listener, out sources);
        }

        if (sources is not null && listener is Callback callback)
        {
            session.Callbacks.Drop(callback.Registration);
        }

        sources?.ForEach(source => session.Library.Hooks.Remove(source, listener));
    }

    /// <summary>Ends those that listen to an object that was disposed.</summary>
    public void EndFor(object receiver) => EndWhere(source => ReferenceEquals(source.Receiver, receiver));

    public void EndAll() => EndWhere(_ => true);

    private void EndWhere(Predicate<Hooks.Source> ends)
    {
        Recipient[] ending;
        lock (_sources)
        {
            ending = _sources.Count == 0 ? [] : [.. _sources.Where(entry => entry.Value.Exists(ends)).Select(entry => entry.Key)];
        }

        foreach (var listener in ending)
        {
            (listener as Subscription)?.Queue.Seal();
            // A disposed object may refuse to have a handler removed.
            session.Scheduler.Quietly(() => Remove(listener));
        }
    }
}
