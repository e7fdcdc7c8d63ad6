using System.Globalization;
using System.Net;
using System.Net.Sockets;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;

namespace Outrigger.Engine.Carriers;

/// <summary>The parsed <c>listen</c> setting: a Unix socket or a TCP end point.</summary>
internal sealed record ListenAddress(string Text, EndPoint EndPoint, string? SocketPath)
{
    private const string UnixScheme = "unix:";

    public static ListenAddress Parse(Settings settings)
    {
        var text = settings.Listen
            ?? throw new StartupException(
                "There is no address. Pass --listen unix:PATH or --listen HOST:PORT."
            );
        try
        {
            if (!text.StartsWith(UnixScheme, StringComparison.Ordinal))
            {
                return new ListenAddress(text, ParseTcp(text), null);
            }

            var scheme = text.StartsWith("unix://", StringComparison.Ordinal)
                ? "unix://"
                : UnixScheme;
            var path = Path.GetFullPath(text[scheme.Length..]);

            return new ListenAddress(text, new UnixDomainSocketEndPoint(path), path);
        }
        catch (Exception error) when (error is ArgumentException or SocketException)
        {
            throw new StartupException($"Cannot listen on {text}: {error.Message}");
        }
        catch (PlatformNotSupportedException)
        {
            throw new StartupException(
                $"Cannot listen on {text}: this system, like Wine, has no Unix sockets. "
                    + "Listen on a TCP address such as 127.0.0.1:50051, with a token."
            );
        }
    }

    /// <summary>Refuses to listen on TCP without a token, or beyond loopback without TLS.</summary>
    public void RequireProtection(Settings settings, TokenCheck tokenCheck)
    {
        if (EndPoint is not IPEndPoint tcp)
        {
            return;
        }

        if (!tokenCheck.HasToken)
        {
            throw new StartupException(
                $"Listening on TCP ({Text}) needs a token. Pass --token-file, or set OUTRIGGER_TOKEN."
            );
        }

        if (!IPAddress.IsLoopback(tcp.Address) && settings.TlsCert is null && !settings.Insecure)
        {
            throw new StartupException(
                $"Listening beyond loopback ({Text}) needs TLS. Pass --tls-cert and --tls-key, "
                    + "or --insecure."
            );
        }
    }

    /// <summary>
    /// Returns the end point at which a process on this machine reaches the host.
    /// </summary>
    public EndPoint ToDial() =>
        EndPoint switch
        {
            IPEndPoint tcp when tcp.Address.Equals(IPAddress.Any) => new IPEndPoint(
                IPAddress.Loopback,
                tcp.Port
            ),
            IPEndPoint tcp when tcp.Address.Equals(IPAddress.IPv6Any) => new IPEndPoint(
                IPAddress.IPv6Loopback,
                tcp.Port
            ),
            _ => EndPoint,
        };

    /// <summary>Returns the address with the port that the system chose.</summary>
    public string WithPort(int port) => $"{Text[..Text.LastIndexOf(':')]}:{port}";

    /// <summary>
    /// Removes a socket left by a dead host, since a server would refuse to replace it.
    /// </summary>
    public void RemoveStaleSocket()
    {
        if (SocketPath is null || !File.Exists(SocketPath))
        {
            return;
        }

        using var socket = new Socket(
            AddressFamily.Unix,
            SocketType.Stream,
            ProtocolType.Unspecified
        );
        try
        {
            socket.Connect(EndPoint);
        }
        catch (SocketException error) when (error.SocketErrorCode == SocketError.ConnectionRefused)
        {
            if (IsRegularFile(SocketPath))
            {
                throw new StartupException(
                    $"Cannot listen on {Text}: that file is not a socket. Choose another path."
                );
            }

            File.Delete(SocketPath);
            return;
        }

        throw new StartupException(
            $"Cannot listen on {Text}: it is in use by another process. Stop that one, "
                + "or choose another path."
        );
    }

    // A socket cannot be opened as a file.
    private static bool IsRegularFile(string path)
    {
        try
        {
            File.OpenHandle(path).Dispose();
            return true;
        }
        catch (IOException)
        {
            return false;
        }
    }

    private static IPEndPoint ParseTcp(string text)
    {
        var colon = text.LastIndexOf(':');
        if (
            colon < 1
            || !ushort.TryParse(
                text.AsSpan(colon + 1),
                NumberStyles.None,
                CultureInfo.InvariantCulture,
                out var port
            )
        )
        {
            throw new ArgumentException("an address is unix:PATH or HOST:PORT.");
        }

        var host = text[..colon].Trim('[', ']');
        return new IPEndPoint(Resolve(host), port);
    }

    private static IPAddress Resolve(string host)
    {
        if (host == "localhost")
        {
            return IPAddress.Loopback;
        }

        if (IPAddress.TryParse(host, out var literal))
        {
            return literal;
        }

        return Dns.GetHostAddresses(host).FirstOrDefault()
            ?? throw new ArgumentException("that name has no address.");
    }
}
