using Grpc.Core;
using Outrigger.Engine.Protocol;
using Outrigger.V1;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// Carries one session's messages over an <c>Attach</c> stream that Kestrel serves.
/// </summary>
internal sealed class KestrelCarrier(
    IAsyncStreamReader<RequestBatch> requests,
    IServerStreamWriter<AttachResponse> responses,
    ServerCallContext call
) : ICarrier
{
    public RequestBatch Received => requests.Current;

    public CancellationToken Disconnected => call.CancellationToken;

    public Task<bool> Receive() => requests.MoveNext(CancellationToken.None);

    public Task Send(AttachResponse batch) => responses.WriteAsync(batch);

    public void Abort() => call.GetHttpContext().Abort();
}
