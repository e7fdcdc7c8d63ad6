using Grpc.AspNetCore.Server.Model;
using Grpc.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Session;
using Outrigger.V1;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// Gives each request to the gRPC method that its path names. ASP.NET's routing would do the same,
/// but it is built during the first request, while the client waits. This needs no server, so it
/// can be built while the server starts.
/// </summary>
internal sealed class MethodRouter : IEndpointRouteBuilder
{
    private readonly Dictionary<string, RouteEndpoint> _methods = new(
        StringComparer.OrdinalIgnoreCase
    );

    public MethodRouter(RpcHandler handler, Limits limits)
    {
        ServiceProvider = BuildServices(handler, limits);
        this.MapGrpcService<RpcHandler>();
        this.MapGrpcService<HealthService>();
        this.MapGrpcService<ReflectionServiceImpl>();
        this.MapGrpcService<ReflectionV1ServiceImpl>();
        foreach (var method in DataSources.SelectMany(each => each.Endpoints).Cast<RouteEndpoint>())
        {
            _methods.Add(method.RoutePattern.RawText!, method);
        }
    }

    public IServiceProvider ServiceProvider { get; }

    public ICollection<EndpointDataSource> DataSources { get; } = [];

    public IApplicationBuilder CreateApplicationBuilder() =>
        new ApplicationBuilder(ServiceProvider);

    public Task Invoke(HttpContext context)
    {
        if (!_methods.TryGetValue(context.Request.Path.Value ?? "", out var method))
        {
            context.Response.StatusCode = StatusCodes.Status404NotFound;
            return Task.CompletedTask;
        }

        if (!HttpMethods.IsPost(context.Request.Method))
        {
            context.Response.StatusCode = StatusCodes.Status405MethodNotAllowed;
            return Task.CompletedTask;
        }

        context.RequestServices = ServiceProvider;
        return method.RequestDelegate!(context);
    }

    private static ServiceProvider BuildServices(RpcHandler handler, Limits limits)
    {
        var services = new ServiceCollection();
        services.AddGrpc(options =>
        {
            options.MaxReceiveMessageSize = BatchSize.MaxBytes(limits);
            options.IgnoreUnknownServices = true;
        });
        return services
            .AddSingleton<ILoggerFactory>(NullLoggerFactory.Instance)
            .AddSingleton(typeof(ILogger<>), typeof(NullLogger<>))
            .AddSingleton(handler)
            .AddSingleton<IServiceMethodProvider<RpcHandler>, HostMethods>()
            .AddSingleton(new HealthService(handler))
            .AddSingleton(_ => new ReflectionServiceImpl(
                HostReflection.Descriptor.Services[0],
                Grpc.Health.V1.Health.Descriptor
            ))
            .AddSingleton(_ => new ReflectionV1ServiceImpl(
                HostReflection.Descriptor.Services[0],
                Grpc.Health.V1.Health.Descriptor
            ))
            .BuildServiceProvider();
    }
}
