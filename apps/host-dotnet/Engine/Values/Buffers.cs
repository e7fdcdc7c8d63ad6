using Outrigger.Engine.Platform;

namespace Outrigger.Engine.Values;

/// <summary>
/// Allocates memory for large values. It asks for huge pages, because the first touch of each small
/// page would cost more than the copy.
/// </summary>
internal static class Buffers
{
    private const int HugePage = 2 << 20;

    /// <summary>Returns an array whose content is undefined.</summary>
    public static byte[] Allocate(int length)
    {
        var buffer = GC.AllocateUninitializedArray<byte>(length);
        PrepareToFill(buffer);
        return buffer;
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
}
