using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Marshalling;

namespace Outrigger.Engine.Events;

/// <summary>
/// The handlers that the host has added to the library's events. There is one for each event of
/// each object, and it calls the listeners of all clients.
/// </summary>
internal sealed class EventHub(CallPlans plans)
{
    private readonly Dictionary<Source, SharedHandler> _handlers = [];

    /// <summary>
    /// Adds a listener. The first one for an event also adds the handler to the library.
    /// </summary>
    public void Add(Source source, Listener listener)
    {
        SharedHandler? handler;
        lock (_handlers)
        {
            var known = _handlers.TryGetValue(source, out handler);
            handler ??= new SharedHandler(plans);
            _handlers[source] = handler;
            // The listener is added first, since adding the handler may itself raise the event.
            handler.Listeners = [.. handler.Listeners, listener];
            if (known)
            {
                return;
            }
        }

        try
        {
            handler.Apply(source, source.Event.AddMethod!);
        }
        catch
        {
            Detach(source, listener);
            throw;
        }
    }

    public void Remove(Source source, Listener listener) =>
        Detach(source, listener)?.Apply(source, source.Event.RemoveMethod!);

    /// <summary>
    /// Removes a listener. Returns the handler if that was its last one, and otherwise null.
    /// </summary>
    private SharedHandler? Detach(Source source, Listener listener)
    {
        lock (_handlers)
        {
            if (!_handlers.TryGetValue(source, out var handler))
            {
                return null;
            }

            handler.Listeners = Array.FindAll(handler.Listeners, other => other != listener);
            return handler.Listeners.Length == 0 && _handlers.Remove(source) ? handler : null;
        }
    }

    /// <summary>
    /// An event of one object. Objects are told apart by identity, whatever their own equality
    /// says.
    /// </summary>
    internal sealed record Source(EventInfo Event, object? Receiver)
    {
        public bool Equals(Source? other) =>
            Event == other?.Event && ReferenceEquals(Receiver, other.Receiver);

        public override int GetHashCode() =>
            HashCode.Combine(Event, RuntimeHelpers.GetHashCode(Receiver));
    }

    /// <summary>
    /// The one handler of an event, which passes each call on to all its listeners.
    /// </summary>
    private sealed class SharedHandler : Listener
    {
        private readonly CallPlans _plans;
        private volatile Listener[] _listeners = [];

        public SharedHandler(CallPlans plans)
            : base(plans) => _plans = plans;

        /// <summary>
        /// The array is replaced and never changed, so that raising the event needs no lock.
        /// </summary>
        public Listener[] Listeners
        {
            get => _listeners;
            set => _listeners = value;
        }

        public void Apply(Source source, MethodInfo accessor) =>
            _plans
                .For(accessor)
                .Invoke(source.Receiver, [AsDelegate(source.Event.EventHandlerType!)]);

        /// <summary>
        /// Calls every listener, even if one fails, since the others may belong to other clients.
        /// </summary>
        public override object? Receive(CallPlan plan, object?[] arguments)
        {
            var answer = plan.EmptyResult();
            CallbackException? failure = null;
            foreach (var listener in _listeners)
            {
                try
                {
                    var own = listener.Receive(plan, arguments);
                    answer = listener is Callback ? own : answer;
                }
                catch (CallbackException error)
                {
                    failure ??= error;
                }
            }

            if (failure is not null)
            {
                ExceptionDispatchInfo.Throw(failure);
            }

            return answer;
        }
    }
}
