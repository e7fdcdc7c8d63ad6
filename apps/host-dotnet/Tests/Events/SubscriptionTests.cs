using System.Buffers;
using Outrigger.Engine.Events;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.Tests.Support;
using Outrigger.V1;

namespace Outrigger.Tests.Events;

/// <summary>
/// Tests a subscription's queue: its capacity, each overflow policy, and how it reports loss.
/// </summary>
public sealed class SubscriptionTests
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);
    private readonly TestLibrary _library = new();

    [Fact]
    public async Task ItemsWaitForAPull()
    {
        var queue = Create(Overflow.Fail, capacity: 3);
        Add(queue, 1, 2, 3);
        var taking = queue.Take(CancellationToken.None);
        Assert.False(taking.IsCompleted);

        queue.Pull();
        var response = Parse(await taking);
        Assert.Equal([1, 2, 3], NumbersIn(response));
        Assert.Null(response.End);
    }

    [Fact]
    public async Task DropOldestKeepsTheNewestAndReportsEachLossOnce()
    {
        var queue = Create(Overflow.DropOldest, capacity: 2);
        Add(queue, 1, 2, 3, 4, 5);
        var response = await Pull(queue);
        Assert.Equal([4, 5], NumbersIn(response));
        Assert.Equal(3u, response.Dropped);

        Add(queue, 6);
        Assert.Equal(0u, (await Pull(queue)).Dropped);
    }

    [Fact]
    public async Task FailDeliversWhatFittedAndThenTheFailure()
    {
        var queue = Create(Overflow.Fail, capacity: 2);
        Add(queue, 1, 2, 3, 4);
        var response = await Pull(queue);
        Assert.Equal([1, 2], NumbersIn(response));
        Assert.Equal(ErrorCode.Overflow, response.End.Failure.Code);
        Assert.Equal("capacity", response.End.Failure.Option);
    }

    [Fact]
    public async Task BlockingHoldsTheProducerAndLosesNothing()
    {
        var queue = Create(default, capacity: 4);
        int[] sent = [.. Enumerable.Range(0, 500)];
        var producing = Task.Run(() => Add(queue, sent));

        List<int> received = [];
        while (received.Count < sent.Length)
        {
            var response = await Pull(queue);
            Assert.InRange(response.Items.Count, 1, 4);
            received.AddRange(NumbersIn(response));
        }

        await producing;
        Assert.Equal(sent, received);
    }

    [Fact]
    public async Task BlockingFailsOnceTheReaderHasStalled()
    {
        var queue = Create(default, capacity: 1, stallMs: 10);
        Add(queue, 1, 2);
        var response = await Pull(queue);
        Assert.Equal([1], NumbersIn(response));
        Assert.Equal("stallMs", response.End.Failure.Option);
    }

    [Fact]
    public async Task SealingFreesAProducerAndKeepsTheFirstReason()
    {
        var queue = Create(default, capacity: 1);
        Add(queue, 1);
        var producing = Task.Run(() => Add(queue, 2));
        queue.Seal();
        queue.Seal(failure: Failures.Cancelled());
        await producing.WaitAsync(Patience);

        var response = await Pull(queue);
        Assert.Equal([1], NumbersIn(response));
        Assert.Null(response.End.Failure);
    }

    [Fact]
    public async Task FlushingNeedsNoPull()
    {
        var queue = Create(Overflow.Fail, capacity: 2);
        Add(queue, 1);
        queue.Flush(Failures.Cancelled());
        var response = Parse(await queue.Take(CancellationToken.None).AsTask().WaitAsync(Patience));
        Assert.Equal([1], NumbersIn(response));
        Assert.Equal(ErrorCode.Cancelled, response.End.Failure.Code);
    }

    [Fact]
    public void AnItemThatIsNeverSentGivesItsHandleBack()
    {
        var queue = Create(Overflow.DropOldest, capacity: 1);
        for (var i = 0; i < 3; i++)
        {
            var encoding = new EncodeContext(_library.Marshalling);
            queue.Add([encoding.Handle(new object())], encoding);
        }

        Assert.Equal(1, _library.Handles.Count);
        queue.Seal(discard: true);
        Assert.Equal(0, _library.Handles.Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task EveryItemIsDeliveredInOrderOrCountedAsDropped(int seed)
    {
        var random = new Random(seed);
        var capacity = random.Next(1, 20);
        var queue = Create(Overflow.DropOldest, (uint)capacity);
        var next = 0;
        for (var round = 0; round < 200; round++)
        {
            int[] burst = [.. Enumerable.Range(next, random.Next(1, 40))];
            next += burst.Length;
            Add(queue, burst);

            var response = await Pull(queue);
            Assert.Equal(burst.TakeLast(capacity), NumbersIn(response));
            Assert.Equal(burst.Length, response.Items.Count + (int)response.Dropped);
        }
    }

    private static Subscription Create(Overflow policy, uint capacity, uint stallMs = 60_000) =>
        new(
            new Open
            {
                Overflow = policy,
                Capacity = capacity,
                StallMs = stallMs,
            }
        );

    private static async Task<SubscribeResponse> Pull(Subscription queue)
    {
        queue.Pull();
        return Parse(await queue.Take(CancellationToken.None).AsTask().WaitAsync(Patience));
    }

    /// <summary>Reads a batch with protobuf's own parser, as a client would.</summary>
    private static SubscribeResponse Parse(ItemBatch batch)
    {
        var bytes = new ArrayBufferWriter<byte>();
        batch.WriteTo(bytes);
        Assert.Equal(bytes.WrittenCount, batch.Size);
        return SubscribeResponse.Parser.ParseFrom(bytes.WrittenSpan);
    }

    private static IEnumerable<int> NumbersIn(SubscribeResponse response) =>
        response.Items.Select(item => item.Items[0].Int32);

    private void Add(Subscription queue, params int[] numbers)
    {
        foreach (var number in numbers)
        {
            queue.Add([new Value { Int32 = number }], new EncodeContext(_library.Marshalling));
        }
    }
}
