using Outrigger.Engine.Scheduling;

namespace Outrigger.Tests.Scheduling;

/// <summary>Tests the order of jobs, closing, and the removal of cancelled jobs.</summary>
public sealed class JobQueueTests
{
    private readonly JobQueue _queue = new();
    private readonly List<int> _ran = [];

    [Fact]
    public void AClosedQueueRunsWhatItHasInOrderAndTakesNoMore()
    {
        Assert.True(_queue.Post(new Job(1, _ran)));
        Assert.True(_queue.Post(new Job(2, _ran)));
        _queue.Close();
        Assert.False(_queue.Post(new Job(3, _ran)));

        _queue.Serve();
        Assert.Equal([1, 2], _ran);
        Assert.True(_queue.IsEmpty);
    }

    [Fact]
    public void CancelledJobsAreRemovedOnceTheyAreHalfOfTheQueue()
    {
        for (var id = 1; id <= 4; id++)
        {
            _queue.Post(new Job(id, _ran, IsCancelledInQueue: id % 2 == 0));
        }

        _queue.NoteCancelledJob();
        _queue.NoteCancelledJob();
        _queue.Close();
        _queue.Serve();
        Assert.Equal([1, 3], _ran);
    }

    /// <summary>A job that records that it ran.</summary>
    private sealed record Job(int Id, List<int> Ran, bool IsCancelledInQueue = false) : IJob
    {
        public void Run(IJobSource? queue) => Ran.Add(Id);
    }
}
