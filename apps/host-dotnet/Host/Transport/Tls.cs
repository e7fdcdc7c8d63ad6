using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using Microsoft.AspNetCore.Server.Kestrel.Https;

namespace Outrigger;

/// <summary>Turns the <c>tls-</c> settings into Kestrel's options.</summary>
internal static class Tls
{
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
            options.OnAuthenticate = (_, connection) => connection.CertificateChainPolicy = Trusting(authorities);
        }

        return options;
    }

    public static X509Certificate2 LoadIdentity(Settings settings) => Read($"{settings.TlsCert} and {settings.TlsKey}", () =>
    {
        var identity = X509Certificate2.CreateFromPemFile(settings.TlsCert!, settings.TlsKey);

        // Windows cannot do TLS with a key that was only ever in memory.
        return OperatingSystem.IsWindows() ? X509CertificateLoader.LoadPkcs12(identity.Export(X509ContentType.Pkcs12), null) : identity;
    });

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
        return certificates.Count > 0 ? certificates : throw new CryptographicException("There is no PEM certificate in it.");
    });

    private static T Read<T>(string files, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or CryptographicException or ArgumentException)
        {
            throw new StartupException($"Cannot use {files} for TLS: {error.Message}");
        }
    }
}
