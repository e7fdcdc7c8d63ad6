namespace Outrigger.Engine.Protocol;

/// <summary>
/// Decides whether one thread spins before it sleeps. A spin that finds nothing has wasted a
/// processor, which the client may have needed. So after a few such misses in a row, it is left out
/// of more and more waits.
/// </summary>
internal sealed class SpinPolicy(int processors)
{
    private const int FreeMisses = 3;
    private const int MaxSkips = 128;

    private int _misses;
    private int _skips;

    /// <summary>Says whether to spin in this wait. Ask once for each.</summary>
    public bool ShouldSpin()
    {
        if (_skips == 0)
        {
            return processors > 1;
        }

        _skips--;
        return false;
    }

    public void NoteHit() => _misses = 0;

    public void NoteMiss()
    {
        var doublings = _misses - FreeMisses;
        _skips = doublings < 0 ? 0 : 1 << doublings;
        if (_skips < MaxSkips)
        {
            _misses++;
        }
    }
}
