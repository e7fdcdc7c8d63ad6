using System.Runtime.InteropServices;
using Google.Protobuf;

namespace Outrigger;

/// <summary>The life of a serving host: it starts its parts, and ends in one of the ways that host.proto lists.</summary>
internal sealed class HostProcess
{
    private const int ReleaseMs = 1000;
    private const int ExitHandlersMs = 400;

    private readonly Settings _settings;
    private readonly Notices _notices;
    private readonly Log _log;
    private readonly Sessions _sessions;
    private readonly List<PosixSignalRegistration> _signals = [];
    private readonly Journal _journal;
    private Server? _server;

    private HostProcess(Settings settings, Notices notices)
    {
        _settings = settings;
        _notices = notices;
        _log = new Log(settings.LogLevel);
        _journal = new Journal(settings.Private);
        _sessions = new Sessions(settings.Limits, new Scheduler(settings, _log), _journal, _log);
    }

    public static int Run(string[] args)
    {
        // Known before the settings are, so that a bad setting is reported in the right way.
        var notices = new Notices(Array.IndexOf(args, "--private") >= 0);
        HostProcess? host = null;
        try
        {
            var settings = new Settings(args);
            notices = new Notices(settings.Launched);
            host = new HostProcess(settings, notices);
            host.Start();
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

    private void Start()
    {
        var access = new Access(_settings.TakeToken(), _log);
        var address = ListenAddress.Parse(_settings);
        address.RequireProtection(_settings, access);
        var lifeline = _settings.Launched || _settings.Supervised || _settings.Contract == "-" ? new Lifeline() : null;

        // The library loads on its own thread, while this one starts the server.
        var library = _sessions.Scheduler.Run(() => Load(lifeline));
        HandleSignals();
        CrashReporter.Install(_sessions, _log);
        _server = new Server(_settings, address, access, new HostService(library, _sessions));
        var listening = _server.Start();
        var name = library.GetAwaiter().GetResult().Catalog.Name;
        if (_settings.MaxMemory > 0)
        {
            MemoryWatch.Start(_settings.MaxMemory, RunOutOfMemory);
        }

        _notices.Ready(listening);
        _log.Info($"Serving {name} on {listening}.");
    }

    private Library Load(Lifeline? lifeline)
    {
        var contract = ReadContract(lifeline);
        if (_settings.Launched || _settings.Supervised)
        {
            // Watched from now on, since the library may never finish loading.
            lifeline?.Watch(_settings.Launched ? Abandon : Drain);
        }

        return new Library(contract, _settings);
    }

    private Catalog ReadContract(Lifeline? lifeline)
    {
        var path = _settings.Contract ?? throw new StartupException("There is no contract. Pass --contract FILE.");
        try
        {
            return new Catalog(path == "-" ? lifeline!.ReadContract() : File.ReadAllBytes(path));
        }
        catch (InvalidProtocolBufferException error)
        {
            throw new StartupException($"{path} is not a binary contract: {error.Message}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StartupException($"Cannot read the contract from {(path == "-" ? "standard input" : path)}: {error.Message}");
        }
    }

    private void HandleSignals()
    {
        Handle(PosixSignal.SIGTERM, drain: true);
        Handle(PosixSignal.SIGINT, drain: !_settings.Launched);
        Handle(PosixSignal.SIGHUP, drain: !_settings.Launched);

        void Handle(PosixSignal signal, bool drain) => _signals.Add(PosixSignalRegistration.Create(signal, context =>
        {
            context.Cancel = true;
            if (drain)
            {
                new Thread(Drain) { IsBackground = true, Name = "drain" }.Start();
            }
        }));
    }

    private void Drain()
    {
        _log.Info("Draining.");
        _sessions.Drain(_settings.DrainMs);
        _sessions.EndAll(ReleaseMs);
        _server?.Stop();
        Exit(0);
    }

    private void Abandon()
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

    private void RunOutOfMemory(long resident)
    {
        _log.Error($"The host uses {resident} bytes, which is more than max-memory ({_settings.MaxMemory}).");
        _sessions.AwaitSent();
        _notices.Memory(resident);
        _server?.RemoveSocket();
        Platform.Terminate(ExitCode.OutOfMemory);
    }

    /// <summary>Runs the library's exit handlers, but does not let them keep the process.</summary>
    private static void Exit(int code)
    {
        new Thread(() =>
        {
            Thread.Sleep(ExitHandlersMs);
            Platform.Terminate(code);
        })
        { IsBackground = true }.Start();
        Environment.Exit(code);
    }
}
