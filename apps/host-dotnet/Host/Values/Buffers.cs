namespace Outrigger;

/// <summary>Memory for large values, where the first touch of each page would otherwise cost more than the copy.</summary>
internal static class Buffers
{
    private const int HugePage = 2 << 20;

    /// <summary>Its content is undefined.</summary>
    public static byte[] Allocate(int length)
    {
        var buffer = GC.AllocateUninitializedArray<byte>(length);
        PrepareToFill(buffer);
        return buffer;
    }

    public static unsafe void PrepareToFill(Span<byte> bytes)
    {
        if (bytes.Length < 2 * HugePage)
        {
            return;
        }

        fixed (byte* start = bytes)
        {
            var skipped = (int)((0 - (nuint)start) % HugePage);
            Platform.PreferHugePages((nint)(start + skipped), (bytes.Length - skipped) / HugePage * HugePage);
        }
    }
}
