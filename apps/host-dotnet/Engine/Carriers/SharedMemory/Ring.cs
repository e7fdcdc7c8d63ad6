namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>
/// The bytes of one ring, whose size is a power of two. A position is a count of bytes in its
/// stream, and any position is inside the ring.
/// </summary>
internal sealed unsafe class Ring(nint start, int size)
{
    private const int MaxStepBytes = 64 << 10;

    public uint Size => (uint)size;

    /// <summary>
    /// How much of a large frame is copied before the count is published, so that both sides copy
    /// at once.
    /// </summary>
    public int StepBytes { get; } = Math.Min(size / 2, MaxStepBytes);

    /// <summary>
    /// Returns up to this many bytes from a position. It stops at the ring's end.
    /// </summary>
    public Span<byte> At(uint position, int length)
    {
        var offset = (int)(position & (Size - 1));
        return new Span<byte>((byte*)start + offset, Math.Min(length, size - offset));
    }

    public void Read(uint position, Span<byte> target)
    {
        var first = At(position, target.Length);
        first.CopyTo(target);
        if (first.Length < target.Length)
        {
            At(0, target.Length - first.Length).CopyTo(target[first.Length..]);
        }
    }

    public void Write(uint position, ReadOnlySpan<byte> source)
    {
        var first = At(position, source.Length);
        source[..first.Length].CopyTo(first);
        if (first.Length < source.Length)
        {
            source[first.Length..].CopyTo(At(0, source.Length - first.Length));
        }
    }
}
