using System.Net;
using System.Net.Sockets;
using System.Security.Cryptography.X509Certificates;
using Grpc.Health.V1;
using Outrigger.Engine.Carriers;
using Outrigger.Engine.Configuration;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>
/// The <c>probe</c> command, which makes one health check. It frames the request itself, so that
/// the host need not ship a gRPC client.
/// </summary>
internal static class HealthProbe
{
    private const int FrameHeaderBytes = 5;

    /// <summary>Returns the exit code: 0 if the host is serving, and 1 otherwise.</summary>
    public static int Run(string[] args)
    {
        try
        {
            var status = CheckHealth(new Settings(args)).GetAwaiter().GetResult();
            if (status == HealthCheckResponse.Types.ServingStatus.Serving)
            {
                return 0;
            }

            Console.Error.WriteLine("The host is not serving.");
        }
        catch (Exception error)
        {
            Console.Error.WriteLine($"The probe failed: {error.Message}");
        }

        return 1;
    }

    private static async Task<HealthCheckResponse.Types.ServingStatus> CheckHealth(
        Settings settings
    )
    {
        var endPoint = ListenAddress.Parse(settings).ToDial();
        using var handler = new SocketsHttpHandler
        {
            UseProxy = false,
            ConnectCallback = (_, token) => Dial(endPoint, token),
        };
        if (settings.TlsCert is not null)
        {
            // The probe runs beside the host, so it trusts the host's own certificate, and offers
            // it if asked for one.
            var own = X509Certificate2.CreateFromPem(File.ReadAllText(settings.TlsCert));
            handler.SslOptions.RemoteCertificateValidationCallback = (_, offered, _, _) =>
                offered is not null && offered.GetRawCertData().AsSpan().SequenceEqual(own.RawData);
            if (settings.TlsClientCa is not null)
            {
                var identity = Tls.LoadIdentity(settings);
                handler.SslOptions.LocalCertificateSelectionCallback = (_, _, _, _, _) => identity;
            }
        }

        using var client = new HttpClient(handler) { Timeout = TimeSpan.FromSeconds(5) };
        var scheme = settings.TlsCert is null ? "http" : "https";
        using var request = new HttpRequestMessage(
            HttpMethod.Post,
            $"{scheme}://localhost/grpc.health.v1.Health/Check"
        )
        {
            Version = HttpVersion.Version20,
            VersionPolicy = HttpVersionPolicy.RequestVersionExact,
            Content = new ByteArrayContent(new byte[FrameHeaderBytes])
            {
                Headers = { ContentType = new("application/grpc") },
            },
        };
        using var response = await client.SendAsync(request);
        var frame = await response.EnsureSuccessStatusCode().Content.ReadAsByteArrayAsync();
        return HealthCheckResponse
            .Parser.ParseFrom(frame.AsSpan(Math.Min(FrameHeaderBytes, frame.Length)))
            .Status;
    }

    private static async ValueTask<Stream> Dial(EndPoint endPoint, CancellationToken token)
    {
        var socket = new Socket(
            endPoint.AddressFamily,
            SocketType.Stream,
            ProtocolType.Unspecified
        );
        await socket.ConnectAsync(endPoint, token);
        return new NetworkStream(socket, ownsSocket: true);
    }
}
