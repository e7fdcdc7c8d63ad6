using System.Runtime.InteropServices;
using System.Security.Cryptography;
using Outrigger.Engine.Diagnostics;

namespace Outrigger.Engine.Carriers;

/// <summary>
/// Checks the bearer token that a caller offers. A server must apply it to every RPC except the
/// health service's.
/// </summary>
internal sealed class TokenCheck(string? token, Log log)
{
    private readonly byte[]? _expected = token is null ? null : Digest("Bearer " + token);

    public bool HasToken => _expected is not null;

    /// <summary>Whether a caller with this <c>authorization</c> header may go on.</summary>
    public bool Accepts(string authorization) =>
        _expected is null
        || CryptographicOperations.FixedTimeEquals(Digest(authorization), _expected);

    /// <summary>
    /// Logs that a caller was refused, and returns the message to send to it. The caller's address
    /// is null on a Unix socket.
    /// </summary>
    public string Reject(string authorization, string? callerAddress)
    {
        log.Warn($"Refused {callerAddress ?? "a local caller"}: its token is missing or wrong.");
        return authorization.Length == 0 ? "The host needs a token." : "The token is wrong.";
    }

    // All digests have the same length, so comparing them does not reveal the token's length.
    private static byte[] Digest(string text) =>
        SHA256.HashData(MemoryMarshal.AsBytes(text.AsSpan()));
}
