using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Session;
using Outrigger.V1;

namespace Outrigger.Tests.Support;

/// <summary>
/// A session with a host of its own, over a carrier in memory. The host serves a
/// <see cref="TestLibrary"/>, and the hello has been sent.
/// </summary>
internal sealed class TestSession
{
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private readonly MemoryCarrier _carrier = new();

    public TestSession(
        TestLibrary library,
        Hello? hello = null,
        ISharedMemoryFolder? folder = null,
        string[]? flags = null
    )
    {
        var settings = new Settings(flags ?? []);
        var log = new Log("off");
        var scheduler = new Scheduler(settings, log);
        var sessions = new SessionTable(settings.Limits, scheduler, new Journal(null), folder, log);
        var handler = new RpcHandler(Task.FromResult(new ServedLibrary(library.Loaded)), sessions);
        Send(new ClientMessage { Hello = hello ?? new Hello { ProtocolVersion = 1 } });
        Ended = handler.Attach(_carrier).WaitAsync(Patience);
    }

    /// <summary>Completes as the stream does.</summary>
    public Task Ended { get; }

    public void Send(ClientMessage message) => _carrier.ToHost.Writer.TryWrite(message);

    public void Send(Call call) => Send(new ClientMessage { Call = call });

    public Task<HostMessage> Next() =>
        _carrier.ToClient.Reader.ReadAsync().AsTask().WaitAsync(Patience);

    public void HalfClose() => _carrier.ToHost.Writer.Complete();
}
