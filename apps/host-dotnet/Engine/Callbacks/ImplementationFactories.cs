using System.Collections.Concurrent;
using Outrigger.Engine.Library;
using Outrigger.Engine.Marshalling;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// The <see cref="ImplementationFactory"/> of each type. Each one emits a class, so all sessions
/// share them.
/// </summary>
internal sealed class ImplementationFactories(LoadedLibrary library, CallPlans plans)
{
    private readonly ConcurrentDictionary<Type, ImplementationFactory> _factories = new();

    public ImplementationFactory For(Type type, Implementable implementable) =>
        _factories.TryGetValue(type, out var known)
            ? known
            : _factories.GetOrAdd(
                type,
                new ImplementationFactory(type, implementable, library, plans)
            );
}
