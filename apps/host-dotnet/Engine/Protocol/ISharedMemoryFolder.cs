using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>The place in which clients may offer shared memory.</summary>
internal interface ISharedMemoryFolder
{
    /// <summary>Whether a <c>Hello.memory_name</c> is well formed.</summary>
    bool Accepts(string name);

    /// <summary>
    /// Opens what a client has made, and removes its files. It throws an <see cref="IOException"/>
    /// with the reason if they cannot be used. The stream is for <c>HostMessage.wake</c>.
    /// </summary>
    ISharedCarrier Open(string name, Share share, IMessageReceiver receiver, SendQueue stream);

    /// <summary>Removes whichever of a client's files exist.</summary>
    void Remove(string name);
}
