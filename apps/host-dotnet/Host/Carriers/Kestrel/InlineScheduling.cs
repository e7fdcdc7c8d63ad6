using System.IO.Pipelines;
using System.Net.Sockets;
using System.Reflection;
using Microsoft.AspNetCore.Connections;
using Microsoft.AspNetCore.Connections.Features;
using Microsoft.AspNetCore.Hosting.Server;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// Takes the thread pool out of a call's path. A call then goes from the socket's thread to the
/// library thread, and from there to the socket. That is safe because library code never runs on
/// Kestrel's threads. Neither setting is public, so they are set by reflection. On a runtime that
/// lacks one, the host is only slower.
/// </summary>
internal static class InlineScheduling
{
    private const BindingFlags Any =
        BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic;

    private static readonly PropertyInfo? PrefersInline = typeof(Socket).GetProperty(
        "PreferInlineCompletions",
        Any
    );

    /// <summary>Makes Kestrel continue its work on the thread that produced the data.</summary>
    public static void Apply(IServer server)
    {
        var context = server.GetType().GetProperty("ServiceContext", Any)?.GetValue(server);
        context?.GetType().GetProperty("Scheduler", Any)?.SetValue(context, PipeScheduler.Inline);
    }

    /// <summary>
    /// Does the same for each accepted socket. The runtime has a public switch for this, but it
    /// would affect the library's own sockets too.
    /// </summary>
    public static ConnectionDelegate Apply(ConnectionDelegate next) =>
        connection =>
        {
            if (connection.Features.Get<IConnectionSocketFeature>() is { Socket: var socket })
            {
                PrefersInline?.SetValue(socket, true);
            }

            return next(connection);
        };
}
