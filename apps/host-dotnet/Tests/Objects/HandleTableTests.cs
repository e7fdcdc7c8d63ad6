using Outrigger.Engine.Objects;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Tests.Objects;

/// <summary>
/// Tests the identity, counting and limits of handles, and the order of releases.
/// </summary>
public sealed class HandleTableTests
{
    private readonly List<Action> _cleanUps = [];
    private readonly HandleTable _table;

    public HandleTableTests() => _table = new HandleTable(maxHandles: 8, _ => [], _cleanUps.Add);

    [Fact]
    public void ObjectsAreToldApartByIdentityAndNotByEquality()
    {
        var first = new Version(1, 0);
        var equal = new Version(1, 0);
        Assert.Equal(Send(first), Send(first));
        Assert.NotEqual(Send(first), Send(equal));
        Assert.Same(equal, _table.Find(Send(equal)));
    }

    [Fact]
    public void AHandleLivesUntilEverySendIsReleased()
    {
        var target = new object();
        var id = Send(target);
        Send(target);

        _table.Release(id, 1);
        Assert.Same(target, _table.Find(id));

        _table.Release(id, 1);
        Assert.Equal(ErrorCode.Disposed, FailureOf(() => _table.Find(id)).Code);
        Assert.NotEqual(id, Send(target));
    }

    [Fact]
    public void RemovingIgnoresTheCountAndWorksOnce()
    {
        var target = new object();
        var id = Send(target);
        Send(target);
        Assert.Same(target, _table.Remove(id));
        Assert.Null(_table.Remove(id));
    }

    [Fact]
    public void AFullTableRefusesOnlyNewObjects()
    {
        var known = new object();
        var id = Send(known);
        while (_table.Count < 8)
        {
            Send(new object());
        }

        var failure = FailureOf(() => Send(new object()));
        Assert.Equal(
            (ErrorCode.Limit, "maxHandles", 8.0, 9.0),
            (failure.Code, failure.Option, failure.Limit, failure.Actual)
        );
        Assert.Equal(id, Send(known));
    }

    [Fact]
    public void EndingReturnsTheOwnedObjectsNewestFirstAndRefusesMore()
    {
        _table.Send("older", owned: true);
        _table.Send("borrowed", owned: false);
        _table.Send("newer", owned: true);

        Assert.Equal(["newer", "older"], _table.End());
        Assert.Equal(0, _table.Count);
        Assert.Equal(ErrorCode.Unavailable, FailureOf(() => Send("late")).Code);
    }

    [Fact]
    public void ReleasingDisposesACursorButNotALibraryObject()
    {
        using var stream = new MemoryStream();
        var cursor = new FakeCursor();
        _table.Release(Send(stream), 1);
        _table.Release(Send(cursor), 1);
        Assert.False(cursor.IsDisposed);

        Assert.Single(_cleanUps)();
        Assert.True(cursor.IsDisposed);
        Assert.True(stream.CanRead);
    }

    [Fact]
    public void AReleaseWaitsForEveryEarlierMessageButNoLaterOne()
    {
        var releases = new ReleaseQueue(_table);
        var id = Send(new object());
        var first = releases.Hold();
        var second = releases.Hold();
        releases.Add(new Release { Id = id, Count = 1 });
        releases.Hold();

        releases.Resume(second);
        Assert.True(_table.Has(id));
        releases.Resume(first);
        Assert.False(_table.Has(id));
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void RandomSendsAndReleasesAgreeWithACounter(int seed)
    {
        var random = new Random(seed);
        var targets = Enumerable.Range(0, 8).Select(_ => new object()).ToArray();
        var ids = new ulong[targets.Length];
        var sends = new int[targets.Length];
        for (var step = 0; step < 2000; step++)
        {
            var i = random.Next(targets.Length);
            if (random.Next(2) == 0)
            {
                var id = Send(targets[i]);
                Assert.Equal(sends[i] > 0, id == ids[i]);
                ids[i] = id;
                sends[i]++;
            }
            else
            {
                var count = random.Next(sends[i] + 1);
                _table.Release(ids[i], (uint)count);
                sends[i] -= count;
            }

            Assert.Equal(sends[i] > 0, _table.Has(ids[i]));
            Assert.Equal(sends.Count(count => count > 0), _table.Count);
        }
    }

    private static Failure FailureOf(Action action) =>
        Assert.Throws<FailureException>(action).Failure;

    private ulong Send(object target) => _table.Send(target, owned: false).Handle.Id;

    /// <summary>A cursor that records whether it was disposed.</summary>
    private sealed class FakeCursor : ICursor
    {
        public bool IsDisposed { get; private set; }

        public ValueTask DisposeAsync()
        {
            IsDisposed = true;
            return default;
        }
    }
}
