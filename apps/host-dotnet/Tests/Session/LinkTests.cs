using System.Text;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Session;

/// <summary>Tests calls that use the handle of an earlier call: see <c>Link</c>.</summary>
public sealed class LinkTests
{
    private const ulong Linked = 1UL << 52;

    private readonly TestLibrary _library = new(typeof(Functions));

    [Theory]
    [InlineData("1", true)]
    [InlineData("2", false)]
    public async Task OnlyAHostWithOneThreadTakesLinks(string concurrency, bool expected)
    {
        var session = new TestSession(_library, flags: ["--concurrency", concurrency]);
        Assert.Equal(expected, (await session.Next()).Welcome.TakesLinks);
    }

    [Fact]
    public async Task ALinkStandsForItsHandleDeepInTheArguments()
    {
        var (session, handle) = await Start();
        session.Send(Make(2, "b"));
        session.Send(Join(3, [LinkTo(1, handle), LinkTo(2, handle)], Linked + 2, Linked + 1));
        await session.Next();
        Assert.Equal("ba", (await session.Next()).Result.Value.Text);
    }

    [Fact]
    public async Task ALinkStandsForItsHandleAsTheTarget()
    {
        var (session, handle) = await Start();
        session.Send(
            new Call
            {
                Id = 2,
                Operation = Operation.Dispose,
                Target = Linked + 1,
                Links = { LinkTo(1, handle) },
            }
        );
        session.Send(Join(3, [], handle.Id));
        Assert.Null((await session.Next()).Result.Failure);
        Assert.Equal(ErrorCode.Disposed, (await session.Next()).Result.Failure.Code);
    }

    [Fact]
    public async Task ALinkOfOtherTypesTakesADetourThatKeepsTheOrderOfCalls()
    {
        var (session, handle) = await Start();
        var wrong = new Link { Call = 1, Types_ = { new TypeRef { Type = 99 } } };
        session.Send(Join(2, [wrong], Linked + 1));
        session.Send(Make(3, "later"));
        var invoke = (await session.Next()).Invoke;
        Assert.Equal(new Invoke { Id = invoke.Id, Call = 2 }, invoke);

        var right = Join(4, [], handle.Id);
        right.Within = invoke.Id;
        session.Send(right);
        Assert.Equal("a", (await session.Next()).Result.Value.Text);

        session.Send(new ClientMessage { Answer = new Return { Id = invoke.Id } });
        var unlinked = (await session.Next()).Result;
        Assert.Equal((2u, ErrorCode.Unlinked), (unlinked.Id, unlinked.Failure.Code));
        Assert.Equal(3u, (await session.Next()).Result.Id);
    }

    [Theory]
    [InlineData(0u)]
    [InlineData(2u)]
    [InlineData(1u + 4096)]
    [InlineData(uint.MaxValue)]
    public async Task ALinkToAnUnknownCallTakesADetourThatEndsWithTheSession(uint earlier)
    {
        var (session, handle) = await Start();
        session.Send(Join(2, [LinkTo(earlier, handle)], Linked + earlier));
        Assert.Equal(2u, (await session.Next()).Invoke.Call);
        session.HalfClose();
        await session.Ended;
    }

    [Fact]
    public async Task AnIdThatIsUsedAgainNoLongerStandsForItsOldHandle()
    {
        var (session, handle) = await Start();
        session.Send(new Call { Id = 1, Operation = Operation.Stats });
        session.Send(Join(2, [LinkTo(1, handle)], Linked + 1));
        await session.Next();
        Assert.Equal(2u, (await session.Next()).Invoke.Call);
    }

    [Fact]
    public async Task ALinkedIdWithoutItsLinkIsNoHandle()
    {
        var (session, _) = await Start();
        session.Send(Join(2, [], Linked + 1));
        Assert.Equal(ErrorCode.Disposed, (await session.Next()).Result.Failure.Code);
    }

    private static Link LinkTo(uint call, Handle like) =>
        new() { Call = call, Types_ = { like.Types_ } };

    /// <summary>Starts a session whose call 1 has made the text "a".</summary>
    private async Task<(TestSession, Handle)> Start()
    {
        var session = new TestSession(_library);
        await session.Next();
        session.Send(Make(1, "a"));
        return (session, (await session.Next()).Result.Value.Handle);
    }

    private Call Make(uint id, string text) =>
        new()
        {
            Id = id,
            Member = _library.IndexOf(nameof(Functions.Make)),
            Arguments = { new Value { Text = text } },
        };

    private Call Join(uint id, Link[] links, params ulong[] handles)
    {
        var items = handles.Select(each => new Value { Handle = new Handle { Id = each } });
        return new Call
        {
            Id = id,
            Member = _library.IndexOf(nameof(Functions.Join)),
            Arguments = { new Value { List = new V1.List { Items = { items } } } },
            Links = { links },
        };
    }

    private static class Functions
    {
        public static StringBuilder Make(string text) => new(text);

        public static string Join(StringBuilder[] parts) => string.Concat<StringBuilder>(parts);
    }
}
