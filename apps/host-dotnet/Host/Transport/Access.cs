using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Microsoft.AspNetCore.Http;

namespace Outrigger;

/// <summary>Checks the token ahead of routing, so that no RPC but health can be added without it.</summary>
internal sealed class Access(string? token, Log log)
{
    private const string Unauthenticated = "16";

    private readonly byte[]? _expected = token is null ? null : Digest("Bearer " + token);

    public bool HasToken => _expected is not null;

    public Task Guard(HttpContext context, RequestDelegate next)
    {
        var offered = context.Request.Headers.Authorization.ToString();
        if (_expected is null
            || context.Request.Path.StartsWithSegments("/grpc.health.v1.Health", StringComparison.Ordinal)
            || CryptographicOperations.FixedTimeEquals(Digest(offered), _expected))
        {
            return next(context);
        }

        log.Warn($"Refused {context.Connection.RemoteIpAddress?.ToString() ?? "a local caller"}: its token is missing or wrong.");
        context.Response.ContentType = "application/grpc";
        context.Response.Headers.GrpcStatus = Unauthenticated;
        context.Response.Headers.GrpcMessage = offered.Length == 0 ? "The host needs a token." : "The token is wrong.";
        return Task.CompletedTask;
    }

    // Digests have one length, so the comparison does not reveal the token's.
    private static byte[] Digest(string text) => SHA256.HashData(MemoryMarshal.AsBytes(text.AsSpan()));
}
