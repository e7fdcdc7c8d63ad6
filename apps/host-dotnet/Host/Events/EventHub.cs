using System.Reflection;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;

namespace Outrigger;

/// <summary>The handlers that the host has added to the library's events: one for each event and receiver.</summary>
internal sealed class EventHub
{
    private readonly Dictionary<Source, Hook> _hooks = [];

    public void Add(Source source, Listener listener, Library library)
    {
        Hook? hook;
        lock (_hooks)
        {
            var known = _hooks.TryGetValue(source, out hook);
            hook = _hooks[source] = hook ?? new Hook(library);
            // First, since adding the handler may itself raise the event.
            hook.Listeners = [.. hook.Listeners, listener];
            if (known)
            {
                return;
            }
        }

        try
        {
            hook.Apply(source, source.Event.AddMethod!);
        }
        catch
        {
            Detach(source, listener);
            throw;
        }
    }

    public void Remove(Source source, Listener listener) => Detach(source, listener)?.Apply(source, source.Event.RemoveMethod!);

    /// <summary>Returns the hook if that was its last listener.</summary>
    private Hook? Detach(Source source, Listener listener)
    {
        lock (_hooks)
        {
            if (!_hooks.TryGetValue(source, out var hook))
            {
                return null;
            }

            hook.Listeners = Array.FindAll(hook.Listeners, other => other != listener);
            return hook.Listeners.Length == 0 && _hooks.Remove(source) ? hook : null;
        }
    }

    /// <summary>An event of one object. Objects are told apart by identity, whatever their own equality says.</summary>
    internal sealed record Source(EventInfo Event, object? Receiver)
    {
        public bool Equals(Source? other) => Event == other?.Event && ReferenceEquals(Receiver, other.Receiver);

        public override int GetHashCode() => HashCode.Combine(Event, RuntimeHelpers.GetHashCode(Receiver));
    }

    private sealed class Hook : Listener
    {
        private readonly Plans _plans;
        private volatile Listener[] _listeners = [];

        public Hook(Library library)
            : base(library) => _plans = library.Plans;

        /// <summary>Replaced and never changed, so that raising needs no lock.</summary>
        public Listener[] Listeners { get => _listeners; set => _listeners = value; }

        public void Apply(Source source, MethodInfo accessor) =>
            _plans.For(accessor).Invoke(source.Receiver, [As(source.Event.EventHandlerType!)]);

        /// <summary>A listener that fails does not keep the event from the others, which may be other clients'.</summary>
        public override object? Receive(Plan plan, object?[] arguments)
        {
            var answer = plan.Nothing();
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
