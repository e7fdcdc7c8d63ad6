using Outrigger.Engine.Protocol;
using Outrigger.Engine.Session;

namespace Outrigger.Engine.Carriers;

/// <summary>
/// Accepts clients on the host's address. For each client it makes an <see cref="ICarrier"/> and
/// hands that to the <see cref="RpcHandler"/>. Each kind of server has one implementation.
/// </summary>
internal interface ICarrierServer
{
    /// <summary>
    /// Starts to listen, and returns the address with the port that was really used.
    /// </summary>
    string Start();

    /// <summary>
    /// Stops listening, after the streams that have ended have sent their status.
    /// </summary>
    void Stop();

    /// <summary>Deletes the Unix socket, if this server created one.</summary>
    void RemoveSocket();
}
