using Microsoft.AspNetCore.Http;
using Outrigger.Engine.Carriers;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// Applies the token check before routing, so that an RPC cannot be added without it. Only the
/// health service is exempt.
/// </summary>
internal sealed class TokenMiddleware(TokenCheck tokenCheck)
{
    private const string HealthPath = "/grpc.health.v1.Health";
    private const string UnauthenticatedStatus = "16";

    public Task Invoke(HttpContext context, RequestDelegate next)
    {
        var offered = context.Request.Headers.Authorization.ToString();
        var isHealthCheck = context.Request.Path.StartsWithSegments(
            HealthPath,
            StringComparison.Ordinal
        );
        if (isHealthCheck || tokenCheck.Accepts(offered))
        {
            return next(context);
        }

        var caller = context.Connection.RemoteIpAddress?.ToString();
        context.Response.ContentType = "application/grpc";
        context.Response.Headers.GrpcStatus = UnauthenticatedStatus;
        context.Response.Headers.GrpcMessage = tokenCheck.Reject(offered, caller);
        return Task.CompletedTask;
    }
}
