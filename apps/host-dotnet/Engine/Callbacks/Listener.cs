using Outrigger.Engine.Marshalling;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// The base of everything that receives the library's calls of a delegate: a callback, a sink, or
/// an event's shared handler. It remembers the facades that were made for it.
/// </summary>
internal abstract class Listener(CallPlans plans) : IListener, ICallReceiver
{
    private readonly Lock _lock = new();
    private KeyValuePair<Type, object>[] _facades = [];

    public abstract object? Receive(CallPlan plan, object?[] arguments);

    public Delegate AsDelegate(Type type) =>
        (Delegate)Facade(type, () => DelegateFacade.Create(type, plans.OfDelegate(type), this));

    public T As<T>()
        where T : Delegate => (T)AsDelegate(typeof(T));

    /// <summary>
    /// Returns the one object of this type that stands for the listener in the library.
    /// </summary>
    public object Facade(Type type, Func<object> create)
    {
        lock (_lock)
        {
            foreach (var facade in _facades)
            {
                if (facade.Key == type)
                {
                    return facade.Value;
                }
            }

            var created = create();
            _facades = [.. _facades, new(type, created)];
            return created;
        }
    }
}
