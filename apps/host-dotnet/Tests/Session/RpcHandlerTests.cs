using Outrigger.Engine.Protocol;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Session;

/// <summary>
/// Runs sessions over a carrier in memory, which shows that the engine needs no gRPC server.
/// </summary>
public sealed class RpcHandlerTests
{
    [Fact]
    public async Task ASessionIsWelcomedAnswersACallAndEndsWithItsCarrier()
    {
        var session = new TestSession(new TestLibrary());
        Assert.NotNull((await session.Next()).Welcome);

        session.Send(new Call { Id = 7, Operation = Operation.Stats });
        var result = (await session.Next()).Result;
        Assert.Equal(7u, result.Id);
        Assert.Null(result.Failure);

        session.HalfClose();
        await session.Ended;
    }

    [Fact]
    public async Task AClientOfAnotherContractIsRefused()
    {
        var hello = new Hello { ProtocolVersion = 1, Digest = "another" };
        var session = new TestSession(new TestLibrary(), hello);
        var error = await Assert.ThrowsAsync<StatusException>(() => session.Ended);
        Assert.Equal(StreamStatus.FailedPrecondition, error.Status);
    }
}
