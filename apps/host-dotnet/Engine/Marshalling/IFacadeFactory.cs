using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>Something that the library can call through a delegate: a callback or a sink.</summary>
internal interface IListener
{
    /// <summary>
    /// Returns a delegate of this type that calls the listener. It is the same delegate each time,
    /// so that the library can remove a handler that it added.
    /// </summary>
    Delegate AsDelegate(Type type);
}

/// <summary>
/// A callback or a sink that cannot end while a message that names it is in progress.
/// </summary>
internal interface IPinned : IListener
{
    uint Id { get; }

    /// <summary>Says that one such message has been dealt with.</summary>
    void Unpin();
}

/// <summary>
/// Makes facades, the .NET objects that stand for a client's functions, objects and streams in the
/// library. It is all that codecs know about callbacks and events.
/// </summary>
internal interface IFacadeFactory
{
    /// <summary>Returns a callback that the message names, to be passed with this scope.</summary>
    IListener LendCallback(uint id, Scope scope);

    /// <summary>Returns a sink to be passed with this scope. The caller must unpin it.</summary>
    IPinned LendSink(uint id, Scope scope);

    /// <summary>
    /// Returns the object that implements an interface or an abstract class for the client.
    /// </summary>
    object Implement(Type type, Implementable implementable, Implementation value, Scope scope);

    /// <summary>Returns a stream that reads and writes one of the client's streams.</summary>
    Stream OpenStream(ClientStream value, Scope scope);

    /// <summary>
    /// Returns this client's live callback that a delegate stands for, if there is one.
    /// </summary>
    IPinned? CallbackBehindDelegate(object value);

    /// <summary>
    /// Returns this client's live callback that an implementation stands for, if there is one.
    /// </summary>
    IPinned? CallbackBehindObject(object value);
}
