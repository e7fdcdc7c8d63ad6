using System.Threading.Channels;
using Google.Protobuf;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Library;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Session;
using Outrigger.V1;

namespace Outrigger.Tests.Session;

/// <summary>
/// Runs sessions over a carrier in memory, which shows that the engine needs no gRPC server.
/// </summary>
public sealed class RpcHandlerTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private readonly MemoryCarrier _carrier = new();
    private readonly RpcHandler _handler;

    public RpcHandlerTests()
    {
        var settings = new Settings([]);
        var log = new Log("off");
        var contract = new Contract
        {
            Digest = "digest",
            Dotnet = new DotnetLibrary { Directory = AppContext.BaseDirectory },
        };
        var library = new ServedLibrary(
            new LoadedLibrary(new ContractIndex(contract.ToByteArray()), settings)
        );
        var sessions = new SessionTable(
            settings.Limits,
            new Scheduler(settings, log),
            new Journal(null),
            log
        );
        _handler = new RpcHandler(Task.FromResult(library), sessions);
    }

    [Fact]
    public async Task ASessionIsWelcomedAnswersACallAndEndsWithItsCarrier()
    {
        var session = _handler.Attach(_carrier);
        _carrier.ToHost.Writer.TryWrite(Hello("digest"));
        Assert.NotNull((await NextMessage()).Welcome);

        _carrier.ToHost.Writer.TryWrite(
            new ClientMessage
            {
                Call = new Call { Id = 7, Operation = Operation.Stats },
            }
        );
        var result = (await NextMessage()).Result;
        Assert.Equal(7u, result.Id);
        Assert.Null(result.Failure);

        _carrier.ToHost.Writer.Complete();
        await session.WaitAsync(Patience);
    }

    [Fact]
    public async Task AClientOfAnotherContractIsRefused()
    {
        _carrier.ToHost.Writer.TryWrite(Hello("another"));
        var error = await Assert.ThrowsAsync<StatusException>(() => _handler.Attach(_carrier));
        Assert.Equal(StreamStatus.FailedPrecondition, error.Status);
    }

    private static ClientMessage Hello(string digest) =>
        new()
        {
            Hello = new Hello { ProtocolVersion = 1, Digest = digest },
        };

    private Task<HostMessage> NextMessage() =>
        _carrier.ToClient.Reader.ReadAsync().AsTask().WaitAsync(Patience);

    /// <summary>A carrier made of two channels, with one message in each incoming batch.</summary>
    private sealed class MemoryCarrier : ICarrier
    {
        public Channel<ClientMessage> ToHost { get; } = Channel.CreateUnbounded<ClientMessage>();

        public Channel<HostMessage> ToClient { get; } = Channel.CreateUnbounded<HostMessage>();

        public RequestBatch Received { get; private set; } = new([]);

        public CancellationToken Disconnected => CancellationToken.None;

        public async Task<bool> Receive()
        {
            if (!await ToHost.Reader.WaitToReadAsync())
            {
                return false;
            }

            Received = new RequestBatch([await ToHost.Reader.ReadAsync()]);
            return true;
        }

        public async Task Send(AttachResponse batch)
        {
            foreach (var message in batch.Messages)
            {
                await ToClient.Writer.WriteAsync(message);
            }
        }

        public void Abort() => ToHost.Writer.TryComplete();
    }
}
