using System.Runtime.InteropServices;
using Outrigger.Engine.Platform;

namespace Outrigger.Engine.Values;

/// <summary>
/// Allocates memory for large values. The first touch of a page costs more than the copy, so it
/// keeps a few arrays to be used again, and asks for huge pages for new ones.
/// </summary>
internal static class Buffers
{
    private const int HugePage = 2 << 20;
    private const int LargeBytes = 256 << 10;
    private const int MaxSpares = 2;

    /// <summary>The arrays that may be used again, oldest first.</summary>
    private static readonly List<byte[]> Spares = [];

    /// <summary>Raised, with its size, when a large value begins or ends its use.</summary>
    public static event Action<long>? Used;

    /// <summary>Returns an array whose content is undefined.</summary>
    public static byte[] Allocate(int length)
    {
        if (length <= LargeBytes)
        {
            return GC.AllocateUninitializedArray<byte>(length);
        }

        NoteUse(length);
        if (TakeSpare(length) is { } spare)
        {
            return spare;
        }

        var buffer = GC.AllocateUninitializedArray<byte>(length);
        PrepareToFill(buffer);
        return buffer;
    }

    /// <summary>
    /// Takes back what <see cref="Allocate"/> returned. Nothing else may refer to that array.
    /// </summary>
    public static void Recycle(ReadOnlyMemory<byte> buffer)
    {
        if (buffer.Length <= LargeBytes || !MemoryMarshal.TryGetArray(buffer, out var whole))
        {
            return;
        }

        lock (Spares)
        {
            if (Spares.Count == MaxSpares)
            {
                Spares.RemoveAt(0);
            }

            Spares.Add(whole.Array!);
        }

        NoteUse(buffer.Length);
    }

    public static void NoteUse(long bytes) => Used?.Invoke(bytes);

    /// <summary>Leaves the arrays that were kept to the garbage collector.</summary>
    public static void DropSpares()
    {
        lock (Spares)
        {
            Spares.Clear();
        }
    }

    /// <summary>
    /// Asks for huge pages for the aligned part of a buffer that is about to be written.
    /// </summary>
    public static unsafe void PrepareToFill(Span<byte> bytes)
    {
        if (bytes.Length < 2 * HugePage)
        {
            return;
        }

        fixed (byte* start = bytes)
        {
            var skipped = (int)((0 - (nuint)start) % HugePage);
            SystemCalls.PreferHugePages(
                (nint)(start + skipped),
                (bytes.Length - skipped) / HugePage * HugePage
            );
        }
    }

    /// <summary>
    /// Returns a spare of exactly this length. If there is none they are all dropped, so that they
    /// never add to the memory that a new value needs.
    /// </summary>
    private static byte[]? TakeSpare(int length)
    {
        lock (Spares)
        {
            var spare = Spares.Find(each => each.Length == length);
            if (spare is null)
            {
                Spares.Clear();
            }
            else
            {
                Spares.Remove(spare);
            }

            return spare;
        }
    }
}
