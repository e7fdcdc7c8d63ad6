using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Platform;

namespace Outrigger.Host.Carriers.Kestrel;

/// <summary>Turns the <c>tls-</c> settings into Kestrel's options.</summary>
internal static class Tls
{
    /// <summary>
    /// Returns the server's TLS options. Clients need certificates if a client CA is set.
    /// </summary>
    public static HttpsConnectionAdapterOptions Options(Settings settings)
    {
        if (settings.TlsCert is null || settings.TlsKey is null)
        {
            throw new StartupException("TLS needs both --tls-cert and --tls-key.");
        }

        var options = new HttpsConnectionAdapterOptions
        {
            ServerCertificateChain = LoadAll(settings.TlsCert),
            ServerCertificate = LoadIdentity(settings),
        };
        if (settings.TlsClientCa is not null)
        {
            var authorities = LoadAll(settings.TlsClientCa);
            options.ClientCertificateMode = ClientCertificateMode.RequireCertificate;
            options.OnAuthenticate = (_, connection) =>
                connection.CertificateChainPolicy = Trusting(authorities);
        }

        return options;
    }

    /// <summary>Loads the host's own certificate with its private key.</summary>
    public static X509Certificate2 LoadIdentity(Settings settings) =>
        Read($"{settings.TlsCert} and {settings.TlsKey}", () =>
        {
            var identity = X509Certificate2.CreateFromPemFile(settings.TlsCert!, settings.TlsKey);

            return RuntimeFeatures.PrepareForTls(identity);
        });

    /// <summary>
    /// Returns a policy that trusts only these authorities, and never uses the network.
    /// </summary>
    private static X509ChainPolicy Trusting(X509Certificate2Collection authorities)
    {
        var policy = new X509ChainPolicy
        {
            TrustMode = X509ChainTrustMode.CustomRootTrust,
            RevocationMode = X509RevocationMode.NoCheck,
            DisableCertificateDownloads = true,
        };
        policy.CustomTrustStore.AddRange(authorities);
        return policy;
    }

    private static X509Certificate2Collection LoadAll(string path) => Read(path, () =>
        {
            var certificates = new X509Certificate2Collection();
            certificates.ImportFromPemFile(path);
            return certificates.Count > 0
                ? certificates
                : throw new CryptographicException("There is no PEM certificate in it.");
        });

    /// <summary>Reports a failure to read the files as a start-up error that names them.</summary>
    private static T Read<T>(string files, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error)
            when (error
                    is IOException
                        or UnauthorizedAccessException
                        or CryptographicException
                        or ArgumentException
            )
        {
            throw new StartupException($"Cannot use {files} for TLS: {error.Message}");
        }
    }
}
