using System.IO.Pipelines;
using System.Net.Sockets;
using System.Reflection;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Hosting.Server;

namespace Outrigger;

/// <summary>
/// Takes the thread pool out of a call's path, which then goes from the socket's thread to the library thread and
/// from there to the socket. That is safe because library code never runs on these threads. Neither switch is
/// public, so on a runtime that lacks one the host is only slower.
/// </summary>
internal static class InlineScheduling
{
    private const BindingFlags Any = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly PropertyInfo? PrefersInline = typeof(Socket).GetProperty("PreferInlineCompletions", Any);

    public static void Apply(IServer server)
    {
        var context = server.GetType().GetProperty("ServiceContext", Any)?.GetValue(server);
        context?.GetType().GetProperty("Scheduler", Any)?.SetValue(context, PipeScheduler.Inline);
    }

    /// <summary>The runtime's public switch would do the same to the library's own sockets.</summary>
    public static ConnectionDelegate Apply(ConnectionDelegate next) => connection =>
    {
        if (connection.Features.Get<IConnectionSocketFeature>() is { Socket: var socket })
        {
            PrefersInline?.SetValue(socket, true);
        }

        return next(connection);
    };
}
