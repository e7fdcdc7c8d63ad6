using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Platform;
using Outrigger.V1;

namespace Outrigger.Engine.Configuration;

/// <summary>The host's settings. Each is specified in host.proto, under the same name.</summary>
internal sealed class Settings
{
    private const string TokenVariable = "OUTRIGGER_TOKEN";

    public Settings(string[] args)
    {
        var source = new SettingSource(args);
        Contract = source.Text("contract");
        Directory = Path.GetFullPath(source.Text("directory") ?? FolderOf(Contract));
        Library = source.Text("library");
        Listen = source.Text("listen");
        Private = source.Text("private");
        Supervised = source.Switch("supervised");
        TokenFile = source.Text("token-file");
        TlsCert = source.Text("tls-cert");
        TlsKey = source.Text("tls-key");
        TlsClientCa = source.Text("tls-client-ca");
        Insecure = source.Switch("insecure");
        SharedMemory = source.Text("shared-memory");
        NoticesOnStandardError = source.Choice("notices", "stdout", "stderr") == "stderr";
        Concurrency = (int)source.Number("concurrency", 1, 1, 1024);
        SingleThreadedApartment = source.Choice("apartment", "sta", "mta") == "sta";
        Limits = new Limits
        {
            MaxValueBytes = (ulong)source.Number("max-value-bytes", 1L << 31, 1, long.MaxValue),
            MaxDepth = (uint)source.Number("max-depth", 30, 1, 30),
            MaxHandles = (uint)source.Number("max-handles", 4_000_000, 1, uint.MaxValue),
            MaxQueuedCalls = (uint)source.Number("max-queued-calls", 1_000_000, 1, uint.MaxValue),
            MaxQueuedBytes = (ulong)source.Number("max-queued-bytes", 1L << 32, 1, long.MaxValue),
            MaxClients = (uint)source.Number("max-clients", 1024, 1, uint.MaxValue),
        };
        MaxMemory = source.Number("max-memory", 0, 0, long.MaxValue);
        StuckMs = source.Number("stuck-ms", 60_000, 1, long.MaxValue);
        DrainMs = source.Number("drain-ms", 10_000, 0, int.MaxValue);
        LogLevel = source.Choice("log-level", Log.Levels) ?? (Launched ? "off" : "info");
        source.RejectUnknownFlags();
    }

    public string? Contract { get; }

    public string Directory { get; }

    public string? Library { get; }

    public string? Listen { get; }

    public string? Private { get; }

    /// <summary>Whether a client started this host for its own use.</summary>
    public bool Launched => Private is not null;

    public bool Supervised { get; }

    public string? TokenFile { get; }

    public string? TlsCert { get; }

    public string? TlsKey { get; }

    public string? TlsClientCa { get; }

    public bool Insecure { get; }

    /// <summary>A folder, or <c>off</c>. It is null if the default applies.</summary>
    public string? SharedMemory { get; }

    public bool NoticesOnStandardError { get; }

    public int Concurrency { get; }

    public bool SingleThreadedApartment { get; }

    public Limits Limits { get; }

    public long MaxMemory { get; }

    public long StuckMs { get; }

    public long DrainMs { get; }

    public string LogLevel { get; }

    /// <summary>
    /// Reads the token, and hides it from the library and from any process that it starts.
    /// </summary>
    public string? TakeToken()
    {
        var token = Environment.GetEnvironmentVariable(TokenVariable)?.Trim();
        if (token is not null)
        {
            SystemCalls.RemoveVariable(TokenVariable);
        }

        if (TokenFile is null)
        {
            return string.IsNullOrEmpty(token) ? null : token;
        }

        try
        {
            token = File.ReadAllText(TokenFile).Trim();
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StartupException($"Cannot read the token file {TokenFile}: {error.Message}");
        }

        return token.Length > 0
            ? token
            : throw new StartupException($"The token file {TokenFile} is empty.");
    }

    private static string FolderOf(string? contract) =>
        contract is null or "-" ? "." : Path.GetDirectoryName(Path.GetFullPath(contract)) ?? ".";
}
