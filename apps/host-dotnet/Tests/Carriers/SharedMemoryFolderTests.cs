using System.Diagnostics;
using System.Text;
using Outrigger.Engine.Carriers.SharedMemory;
using Outrigger.Engine.Configuration;
using Outrigger.Engine.Protocol;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Carriers;

/// <summary>
/// Tests which files the host accepts as shared memory, and what it leaves behind.
/// </summary>
public sealed class SharedMemoryFolderTests : IDisposable
{
    private const string Name = "0123456789abcdef0123456789abcdef";
    private const int RingBytes = 4096;

    private readonly string _folder = Directory.CreateTempSubdirectory().FullName;
    private readonly List<FileStream> _pipes = [];

    public void Dispose()
    {
        _pipes.ForEach(pipe => pipe.Dispose());
        Directory.Delete(_folder, recursive: true);
    }

    [Theory]
    [InlineData("")]
    [InlineData("0123456789ABCDEF0123456789ABCDEF")]
    [InlineData("../../../../../../../../../../ab")]
    public async Task ANameThatIsNotWellFormedGetsNoSharing(string name) =>
        Assert.False((await Start(name).Next()).Welcome.SharesMemory);

    [LinuxFact]
    public async Task MemoryBehindALinkIsAcceptedAndTheStreamThenTakesNoRequest()
    {
        MakeFiles();
        var real = Path.Combine(_folder, "real");
        File.Move(PathOf("memory"), real);
        File.CreateSymbolicLink(PathOf("memory"), real);
        var session = await Welcomed();
        Assert.Equal("", await Offer(session));
        Assert.Equal([real], Directory.GetFiles(_folder));

        session.Send(new Call { Id = 1, Operation = Operation.Stats });
        var error = await Assert.ThrowsAsync<StatusException>(() => session.Ended);
        Assert.Equal(StreamStatus.InvalidArgument, error.Status);
    }

    [LinuxFact]
    public async Task EachKindOfBadOfferIsRefusedAndAGoodOneMayFollow()
    {
        var session = await Welcomed();
        async Task AssertRefused(string reason, Action spoil, uint ringBytes = RingBytes)
        {
            MakeFiles();
            spoil();
            Assert.Contains(reason, await Offer(session, ringBytes), StringComparison.Ordinal);
            Assert.Empty(Directory.GetFiles(_folder, "outrigger-*"));
        }

        await AssertRefused("power of two", () => { }, ringBytes: RingBytes + 1);
        await AssertRefused("regular file of", () => { }, ringBytes: 2 * RingBytes);
        await AssertRefused("Cannot open", () => File.Delete(PathOf("memory")));
        await AssertRefused("its name", () => WriteMemory("another"));
        await AssertRefused(
            "not a FIFO",
            () =>
            {
                File.Delete(PathOf("to-client"));
                File.WriteAllText(PathOf("to-client"), "");
            }
        );
        await AssertRefused(
            "Cannot open",
            () =>
            {
                var elsewhere = Path.Combine(_folder, "elsewhere");
                File.Move(PathOf("to-host"), elsewhere);
                File.CreateSymbolicLink(PathOf("to-host"), elsewhere);
            }
        );

        MakeFiles();
        Assert.Equal("", await Offer(session));
        session.HalfClose();
        await session.Ended;
    }

    [LinuxFact]
    public async Task FilesThatWereNeverOfferedAreRemovedWhenTheSessionEnds()
    {
        var session = await Welcomed();
        MakeFiles();
        session.HalfClose();
        await session.Ended;
        Assert.Empty(Directory.GetFiles(_folder));
    }

    [LinuxFact]
    public async Task AnOfferAfterACallEndsTheSession()
    {
        var session = await Welcomed();
        session.Send(new Call { Id = 1, Operation = Operation.Stats });
        session.Send(new ClientMessage { Share = new Share { RingBytes = RingBytes } });
        await Assert.ThrowsAsync<StatusException>(() => session.Ended);
    }

    private static async Task<string> Offer(TestSession session, uint ringBytes = RingBytes)
    {
        session.Send(new ClientMessage { Share = new Share { RingBytes = ringBytes } });
        return (await session.Next()).Shared.Refusal;
    }

    private TestSession Start(string name) =>
        new(
            new TestLibrary(),
            new Hello { ProtocolVersion = 1, MemoryName = name },
            SharedMemoryFolder.For(new Settings(["--shared-memory", _folder]), socketPath: null)
        );

    private async Task<TestSession> Welcomed()
    {
        var session = Start(Name);
        Assert.True((await session.Next()).Welcome.SharesMemory);
        return session;
    }

    private string PathOf(string ending) => Path.Combine(_folder, $"outrigger-{Name}.{ending}");

    private void WriteMemory(string name) =>
        File.WriteAllBytes(
            PathOf("memory"),
            Encoding.ASCII.GetBytes(name.PadRight(4096 + (2 * RingBytes), '\0'))
        );

    private void MakeFiles()
    {
        WriteMemory(Name);
        string[] pipes = [PathOf("to-host"), PathOf("to-client")];
        using var making = Process.Start("mkfifo", pipes);
        making.WaitForExit();
        _pipes.AddRange(
            pipes.Select(pipe =>
                File.Open(pipe, FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite)
            )
        );
    }

    /// <summary>A test that needs FIFOs.</summary>
    private sealed class LinuxFactAttribute : FactAttribute
    {
        public LinuxFactAttribute() => Skip = OperatingSystem.IsLinux() ? null : "It needs Linux.";
    }
}
