using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Events;
using Outrigger.Engine.Marshalling;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>Gives codecs the facades of one client's callbacks and subscriptions.</summary>
internal sealed class FacadeFactory(
    CallbackTable callbacks,
    SubscriptionTable subscriptions,
    ImplementationFactories implementations
) : IFacadeFactory
{
    public IListener LendCallback(uint id, Scope scope) => callbacks.Lend(id, scope);

    public IPinned LendSink(uint id, Scope scope)
    {
        var sink = subscriptions.Require(id);
        sink.Lend(scope);
        return sink;
    }

    public object Implement(
        Type type,
        Implementable implementable,
        Implementation value,
        Scope scope
    ) => implementations.For(type, implementable).Create(value, callbacks, scope);

    public Stream OpenStream(ClientStream value, Scope scope)
    {
        var reader = value.Read == 0 ? null : callbacks.Lend(value.Read, scope);
        var writer = value.Write == 0 ? null : callbacks.Lend(value.Write, scope);
        return new ClientBackedStream(reader, writer);
    }

    public IPinned? CallbackBehindDelegate(object value) =>
        IfLive(DelegateFacade.ReceiverOf(value) as Callback);

    public IPinned? CallbackBehindObject(object value) =>
        IfLive(ImplementationFactory.CallbackOf(value));

    // A facade may belong to another client, or to a callback that has ended. It then leaves as a
    // handle.
    private Callback? IfLive(Callback? callback) =>
        callback?.IsLiveIn(callbacks) == true ? callback : null;
}
