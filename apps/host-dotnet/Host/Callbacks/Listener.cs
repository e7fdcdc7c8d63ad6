namespace Outrigger;

/// <summary>What receives the library's calls of a delegate: a callback, a subscription, or an event's listeners.</summary>
internal abstract class Listener(Library library)
{
    private readonly Lock _lock = new();
    private KeyValuePair<Type, object>[] _faces = [];

    /// <summary>Runs on the library's thread, whichever that is. A null result stands for the type's default.</summary>
    public abstract object? Receive(Plan plan, object?[] arguments);

    /// <summary>A delegate of this type, and the same one each time, so that the library can remove what it added.</summary>
    public Delegate As(Type type) => (Delegate)Face(type, () => Closure.Create(type, library.Plans.OfDelegate(type), this));

    public T As<T>()
        where T : Delegate => (T)As(typeof(T));

    /// <summary>The one object of this type that stands for it in the library.</summary>
    public object Face(Type type, Func<object> create)
    {
        lock (_lock)
        {
            foreach (var face in _faces)
            {
                if (face.Key == type)
                {
                    return face.Value;
                }
            }

            var created = create();
            _faces = [.. _faces, new(type, created)];
            return created;
        }
    }
}
