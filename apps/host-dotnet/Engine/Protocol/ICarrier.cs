using Outrigger.V1;

namespace Outrigger.Engine.Protocol;

/// <summary>
/// Moves batches of protocol messages, in order, between one session and its client. A session
/// knows nothing else about the transport. It has at most one receive and one send in progress.
/// </summary>
internal interface ICarrier
{
    /// <summary>
    /// The batch that the last <see cref="Receive"/> brought. The session disposes it.
    /// </summary>
    RequestBatch Received { get; }

    /// <summary>Cancelled when the connection to the client is lost.</summary>
    CancellationToken Disconnected { get; }

    /// <summary>
    /// Waits for the next batch. The result is false once the client has finished sending.
    /// </summary>
    Task<bool> Receive();

    /// <summary>
    /// Sends a batch. If the client is gone, it fails with an <see cref="IOException"/>, an
    /// <see cref="InvalidOperationException"/> or an <see cref="OperationCanceledException"/>.
    /// </summary>
    Task Send(AttachResponse batch);

    /// <summary>Breaks the connection, which ends a send that the client is not reading.</summary>
    void Abort();
}
