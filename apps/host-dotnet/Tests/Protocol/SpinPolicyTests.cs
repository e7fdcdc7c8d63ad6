using Outrigger.Engine.Protocol;

namespace Outrigger.Tests.Protocol;

/// <summary>Tests how spinning backs off and comes back.</summary>
public sealed class SpinPolicyTests
{
    private readonly SpinPolicy _policy = new(processors: 2);

    [Fact]
    public void EachMissInARowSkipsMoreWaitsUpToALimit() =>
        Assert.Equal([0, 0, 0, 1, 2, 4, 8, 16, 32, 64, 128, 128], Miss(12));

    [Fact]
    public void AHitForgivesTheMissesBeforeIt()
    {
        Miss(20);
        _policy.NoteHit();
        Assert.Equal([0, 0, 0, 1], Miss(4));
    }

    [Fact]
    public void WithOneProcessorItNeverSpins() =>
        Assert.False(new SpinPolicy(processors: 1).ShouldSpin());

    /// <summary>
    /// Misses this many times, and returns how many waits were skipped after each.
    /// </summary>
    private int[] Miss(int times)
    {
        var skipped = new int[times];
        for (var i = 0; i < times; i++)
        {
            _policy.NoteMiss();
            while (!_policy.ShouldSpin())
            {
                skipped[i]++;
            }
        }

        return skipped;
    }
}
