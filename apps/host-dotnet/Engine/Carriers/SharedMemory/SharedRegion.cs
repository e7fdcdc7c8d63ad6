using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>The words at the start of the memory, by their offsets.</summary>
internal enum Word
{
    ToHostWritten = 128,
    ToHostRead = 256,
    ToClientWritten = 384,
    ToClientRead = 512,
    HostState = 640,
    ClientState = 768,
    HostRung = 896,
    HostAwaitsRoom = 1024,
    ClientAwaitsRoom = 1152,
}

/// <summary>
/// One session's memory, laid out as shared_memory.proto says. The client can change any of it at
/// any time.
/// </summary>
internal sealed unsafe class SharedRegion(nint start, int ringBytes)
{
    private const int RingsOffset = 4096;

    public Ring ToHost { get; } = new(start + RingsOffset, ringBytes);

    public Ring ToClient { get; } = new(start + RingsOffset + ringBytes, ringBytes);

    /// <summary>Returns the size of the whole memory.</summary>
    public static long SizeFor(int ringBytes) => RingsOffset + (2L * ringBytes);

    public bool StartsWith(ReadOnlySpan<byte> name) =>
        name.SequenceEqual(new ReadOnlySpan<byte>((void*)start, name.Length));

    public uint Load(Word word) => (uint)Volatile.Read(ref *(int*)(start + (int)word));

    /// <summary>Stores a value, with a full fence, and returns the one that was there.</summary>
    public uint Swap(Word word, uint value) =>
        (uint)Interlocked.Exchange(ref *(int*)(start + (int)word), (int)value);

    /// <summary>
    /// Clears a word, and returns what it held. One that is clear already is only read, so its
    /// cache line stays with the client.
    /// </summary>
    public uint Take(Word word) => Load(word) == 0 ? 0 : Swap(word, 0);

    /// <summary>Marks the client as rung, and returns how it must now be woken.</summary>
    public ClientState TakeClientState() => (ClientState)Take(Word.ClientState);
}
