using Grpc.Core;
using Grpc.Health.V1;
using Outrigger.Engine.Session;
using static Grpc.Health.V1.HealthCheckResponse.Types;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// The standard gRPC health service. It computes the status when asked, so an idle host does no
/// work.
/// </summary>
internal sealed class HealthService(RpcHandler handler) : Health.HealthBase
{
    private const int WatchIntervalMs = 100;

    public override Task<HealthCheckResponse> Check(
        HealthCheckRequest request,
        ServerCallContext context
    )
    {
        var status = StatusOf(request.Service);
        return status == ServingStatus.ServiceUnknown
            ? throw new RpcException(
                new Status(StatusCode.NotFound, "The host has no such service.")
            )
            : Task.FromResult(new HealthCheckResponse { Status = status });
    }

    public override async Task Watch(
        HealthCheckRequest request,
        IServerStreamWriter<HealthCheckResponse> responseStream,
        ServerCallContext context
    )
    {
        ServingStatus? sent = null;
        while (!context.CancellationToken.IsCancellationRequested)
        {
            var status = StatusOf(request.Service);
            if (status != sent)
            {
                sent = status;
                await responseStream.WriteAsync(new HealthCheckResponse { Status = status });
            }

            await Task.Delay(WatchIntervalMs);
        }
    }

    private ServingStatus StatusOf(string name)
    {
        if (name is not ("" or HostMethods.ServiceName))
        {
            return ServingStatus.ServiceUnknown;
        }

        return handler.IsServing ? ServingStatus.Serving : ServingStatus.NotServing;
    }
}
