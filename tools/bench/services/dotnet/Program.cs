// The hand-written ASP.NET Core service. Usage: service SOCKET. It exits at the end of its standard input.
using Bench.Service;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Server.Kestrel.Core;
using Microsoft.Extensions.DependencyInjection;

const int Window = 16 << 20;

// The empty builder starts soonest and takes the least memory: no configuration files, and no logging.
var builder = WebApplication.CreateEmptyBuilder(new());
builder.WebHost.UseKestrelCore().ConfigureKestrel(options =>
{
    options.Limits.MaxRequestBodySize = null;
    options.Limits.Http2.MaxStreamsPerConnection = 1024;
    options.Limits.Http2.InitialConnectionWindowSize = Window;
    options.Limits.Http2.InitialStreamWindowSize = Window;
    options.ListenUnixSocket(args[0], listener => listener.Protocols = HttpProtocols.Http2);
});
builder.Services.AddGrpc(options => options.MaxReceiveMessageSize = null);
builder.Services.AddSingleton<FunctionsService>();

var application = builder.Build();
application.MapGrpcService<FunctionsService>();
await application.StartAsync();
using (var output = Console.OpenStandardOutput())
{
    output.Write("ready\n"u8);
}

using var input = Console.OpenStandardInput();
input.ReadByte();
