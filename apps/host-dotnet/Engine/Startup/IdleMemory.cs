using Outrigger.Engine.Platform;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Startup;

/// <summary>
/// Gives the memory that large values took back to the system, once the host is idle. The garbage
/// collector would not, since it only runs when something is allocated.
/// </summary>
internal sealed class IdleMemory(Func<long, bool> hasBeenIdleFor)
{
    private const int IdleMs = 1000;
    private const int CheckMs = 250;

    // A full collection takes time in proportion to the heap. So it must be worth this many bytes,
    // and this fraction of the heap.
    private const long MinBytes = 4 << 20;
    private const int HeapFraction = 16;

    private readonly Lock _lock = new();
    private long _bytes;
    private long _usedAt;
    private bool _watching;

    /// <summary>Notes the use of a large value. Nothing runs until there has been one.</summary>
    public void NoteUse(long bytes)
    {
        lock (_lock)
        {
            _bytes += bytes;
            _usedAt = Environment.TickCount64;
            if (_watching)
            {
                return;
            }

            _watching = true;
        }

        new Thread(Watch) { IsBackground = true, Name = "idle memory" }.UnsafeStart();
    }

    private void Watch()
    {
        do
        {
            Thread.Sleep(CheckMs);
        } while (!TryRelease());
    }

    /// <summary>Returns false if the host is still at work.</summary>
    private bool TryRelease()
    {
        var isIdle = hasBeenIdleFor(IdleMs);
        lock (_lock)
        {
            if (Environment.TickCount64 - _usedAt < IdleMs)
            {
                return false;
            }

            Buffers.DropSpares();
            if (!isIdle)
            {
                return false;
            }

            _watching = false;
            if (_bytes < Math.Max(MinBytes, GC.GetTotalMemory(false) / HeapFraction))
            {
                return true;
            }

            _bytes = 0;
        }

        RuntimeFeatures.ReleaseUnusedMemory();
        return true;
    }
}
