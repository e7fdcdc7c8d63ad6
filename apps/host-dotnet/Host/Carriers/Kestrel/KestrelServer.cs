using System.Net;
using System.Net.Sockets;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Outrigger.Engine.Carriers;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Session;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>Serves gRPC with Kestrel. It uses none of ASP.NET's hosting defaults.</summary>
internal sealed class KestrelServer(
    Settings settings,
    ListenAddress address,
    TokenCheck tokenCheck,
    RpcHandler handler
) : ICarrierServer
{
    private const int WindowBytes = 16 << 20;

    private WebApplication? _application;
    private ListenOptions? _listener;

    /// <summary>Returns the address that it listens on, with the real port.</summary>
    public string Start()
    {
        var tls = (settings.TlsCert ?? settings.TlsKey ?? settings.TlsClientCa) is null
            ? null
            : Tls.Options(settings);
        try
        {
            address.RemoveStaleSocket();
            var application = Build(tls);
            application.StartAsync().GetAwaiter().GetResult();
            _application = application;
        }
        catch (Exception error)
            when (error
                    is IOException
                        or SocketException
                        or UnauthorizedAccessException
                        or InvalidOperationException
            )
        {
            throw new StartupException(
                $"Cannot listen on {address.Text}: {error.GetBaseException().Message}"
            );
        }

        return _listener?.EndPoint is IPEndPoint tcp ? address.WithPort(tcp.Port) : address.Text;
    }

    /// <summary>Lets the streams that have ended send their status.</summary>
    public void Stop()
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMilliseconds(300));
        _application?.StopAsync(deadline.Token).Wait(TimeSpan.FromSeconds(1));
        RemoveSocket();
    }

    public void RemoveSocket()
    {
        if (_application is not null && File.Exists(address.SocketPath))
        {
            File.Delete(address.SocketPath);
        }
    }

    private WebApplication Build(HttpsConnectionAdapterOptions? tls)
    {
        var router = Task.Run(() => new MethodRouter(handler, settings.Limits));
        var builder = WebApplication.CreateEmptyBuilder(
            new WebApplicationOptions { ContentRootPath = Path.GetPathRoot(settings.Directory) }
        );
        builder.WebHost.UseKestrelCore().ConfigureKestrel(options => Configure(options, tls));
        if (tls is not null)
        {
            builder.WebHost.UseKestrelHttpsConfiguration();
        }

        // Library code never runs on these threads, so nothing blocks them, and a hop between them
        // is wasted.
        builder.WebHost.UseSockets(options =>
        {
            options.UnsafePreferInlineScheduling = true;
            options.WaitForDataBeforeAllocatingBuffer = false;
            options.MaxWriteBufferSize = BatchSize.TargetBytes;
        });
        builder
            .Services.AddSingleton<IHostLifetime, NoLifetime>()
            .AddSingleton<IMemoryPoolFactory<byte>, BlockPool>();

        var application = builder.Build();
        InlineScheduling.Apply(application.Services.GetRequiredService<IServer>());
        application.Use(new TokenMiddleware(tokenCheck).Invoke);
        application.Run(async context => await (await router).Invoke(context));
        return application;
    }

    /// <summary>
    /// Sets Kestrel's limits for long-lived streams with large messages, and the address.
    /// </summary>
    private void Configure(KestrelServerOptions options, HttpsConnectionAdapterOptions? tls)
    {
        options.AddServerHeader = false;
        var limits = options.Limits;
        limits.MaxRequestBodySize = null;
        limits.MinRequestBodyDataRate = null;
        limits.MinResponseDataRate = null;
        limits.MaxResponseBufferSize = 1 << 20;
        limits.Http2.MaxStreamsPerConnection = int.MaxValue;
        limits.Http2.MaxFrameSize = 1 << 20;
        limits.Http2.InitialConnectionWindowSize = WindowBytes;
        limits.Http2.InitialStreamWindowSize = WindowBytes;
        if (address.SocketPath is null && !settings.Launched)
        {
            limits.Http2.KeepAlivePingDelay = TimeSpan.FromSeconds(30);
            limits.Http2.KeepAlivePingTimeout = TimeSpan.FromSeconds(20);
        }

        options.Listen(address.EndPoint, listener =>
        {
            _listener = listener;
            listener.Protocols = HttpProtocols.Http2;
            listener.Use(InlineScheduling.Apply);
            if (tls is not null)
            {
                listener.UseHttps(tls);
            }
        });
    }

    /// <summary>Replaces ASP.NET's console lifetime, which would take over the signals.</summary>
    private sealed class NoLifetime : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
