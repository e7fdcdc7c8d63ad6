using Google.Protobuf;
using Outrigger.Engine.Carriers;
using Outrigger.Engine.Carriers.SharedMemory;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Library;
using Outrigger.Engine.Platform;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Session;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Startup;

/// <summary>
/// Runs a serving host: it starts the parts, and ends the process in one of the ways that
/// host.proto lists.
/// </summary>
internal sealed class HostProcess
{
    /// <summary>How long the clients' objects get to be disposed at exit.</summary>
    private const int ReleaseMs = 1000;
    private const int ExitHandlersMs = 400;

    private readonly Settings _settings;
    private readonly Notices _notices;
    private readonly Log _log;
    private readonly SessionTable _sessions;
    private readonly Signals _signals = new();
    private readonly Journal _journal;
    private readonly ListenAddress _address;
    private ICarrierServer? _server;

    private HostProcess(Settings settings, Notices notices)
    {
        _settings = settings;
        _notices = notices;
        _log = new Log(settings.LogLevel);
        _journal = new Journal(settings.Private);
        _address = ListenAddress.Parse(settings);
        _sessions = new SessionTable(
            settings.Limits,
            new Scheduler(settings, _log),
            _journal,
            SharedMemoryFolder.For(settings, _address.SocketPath),
            _log
        );
    }

    /// <summary>
    /// Serves until the process exits. It returns, with an exit code, only if the host cannot
    /// start.
    /// </summary>
    public static int Run(string[] args, Func<ServerOptions, ICarrierServer> createServer)
    {
        // The settings may be invalid, and that must be reported in the form that the parent
        // expects. So these two are read first.
        var notices = new Notices(
            launched: SettingSource.Peek(args, "private") is not null,
            onStandardError: SettingSource.Peek(args, "notices") == "stderr"
        );
        HostProcess? host = null;
        try
        {
            var settings = new Settings(args);
            notices = new Notices(settings.Launched, settings.NoticesOnStandardError);
            host = new HostProcess(settings, notices);
            host.Start(createServer);
        }
        catch (StartupException error)
        {
            notices.Failed(error.Message);
            host?._server?.RemoveSocket();
            return ExitCode.CannotStart;
        }

        Thread.Sleep(Timeout.Infinite);
        GC.KeepAlive(host);
        return 0;
    }

    /// <summary>
    /// Loads the library and starts the server, and then reports that the host is ready.
    /// </summary>
    private void Start(Func<ServerOptions, ICarrierServer> createServer)
    {
        var tokenCheck = new TokenCheck(_settings.TakeToken(), _log);
        _address.RequireProtection(_settings, tokenCheck);
        var usesStandardInput =
            _settings.Launched || _settings.Supervised || _settings.Contract == "-";
        var lifeline = usesStandardInput ? new Lifeline() : null;

        // The library loads on its own thread, while this one starts the server.
        var library = _sessions.Scheduler.Run(() => Load(lifeline));
        if (_settings.Launched && Environment.ProcessorCount > 1)
        {
            _ = Task.Run(async () =>
                WarmUp.Run(await library, _settings.Limits, _sessions.Scheduler)
            );
        }

        HandleSignals();
        CrashReporter.Install(_sessions.AwaitSent, _log);
        Buffers.Used += new IdleMemory(_sessions.HasBeenIdleFor).NoteUse;
        var handler = new RpcHandler(library, _sessions);
        _server = createServer(new ServerOptions(_settings, _address, tokenCheck, handler));
        var listening = _server.Start();
        var name = library.GetAwaiter().GetResult().Contract.Name;
        if (_settings.MaxMemory > 0)
        {
            MemoryWatch.Start(_settings.MaxMemory, ExitOutOfMemory);
        }

        _notices.Ready(listening);
        _log.Info($"Serving {name} on {listening}.");
    }

    private ServedLibrary Load(Lifeline? lifeline)
    {
        var contract = ReadContract(lifeline);
        if (_settings.Launched || _settings.Supervised)
        {
            // Watching starts before loading, since the library may never finish loading.
            lifeline?.Watch(_settings.Launched ? ExitWithParent : Drain);
        }

        return new ServedLibrary(new LoadedLibrary(contract, _settings));
    }

    private ContractIndex ReadContract(Lifeline? lifeline)
    {
        var path = _settings.Contract
            ?? throw new StartupException("There is no contract. Pass --contract FILE.");
        try
        {
            return new ContractIndex(
                path == "-" ? lifeline!.ReadContract() : File.ReadAllBytes(path)
            );
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new StartupException($"{path} is not a binary contract: {error.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StartupException(
                $"Cannot read the contract from {(path == "-" ? "standard input" : path)}: {error.Message}"
            );
        }
    }

    private void HandleSignals()
    {
        void StartDrain() => new Thread(Drain) { IsBackground = true, Name = "drain" }.Start();

        _signals.OnTerminate(StartDrain);

        // A launched host shares its parent's terminal. It leaves Ctrl+C to the parent, and ends
        // when the parent does.
        _signals.OnInterrupt(_settings.Launched ? () => { } : StartDrain);
    }

    /// <summary>Shuts down gracefully: the calls that were accepted may finish first.</summary>
    private void Drain()
    {
        _log.Info("Draining.");
        _sessions.Drain(_settings.DrainMs);
        _sessions.EndAll(ReleaseMs);
        _server?.Stop();
        Exit(0);
    }

    /// <summary>
    /// Ends a launched host whose parent has gone, and removes its private folder.
    /// </summary>
    private void ExitWithParent()
    {
        _sessions.EndAll(ReleaseMs);
        _journal.Close();
        try
        {
            Directory.Delete(_settings.Private!, recursive: true);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            _log.Debug($"The private folder was not removed: {error.Message}");
        }

        Exit(0);
    }

    /// <summary>Ends the process at once, after telling the parent why.</summary>
    private void ExitOutOfMemory(long resident)
    {
        _log.Error(
            $"The host uses {resident} bytes, which is more than max-memory ({_settings.MaxMemory})."
        );
        _sessions.AwaitSent();
        _notices.Memory(resident);
        _server?.RemoveSocket();
        SystemCalls.Terminate(ExitCode.OutOfMemory);
    }

    /// <summary>
    /// Runs the library's exit handlers, but ends the process if they take too long.
    /// </summary>
    private static void Exit(int code)
    {
        new Thread(() =>
        {
            Thread.Sleep(ExitHandlersMs);
            SystemCalls.Terminate(code);
        })
        {
            IsBackground = true,
        }.Start();
        Environment.Exit(code);
    }
}
