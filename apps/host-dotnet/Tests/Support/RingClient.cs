using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using Outrigger.Engine.Carriers.SharedMemory;
using Outrigger.V1;

namespace Outrigger.Tests.Support;

/// <summary>
/// The client's side of two rings in this process's memory. It follows shared_memory.proto byte by
/// byte, and uses none of the host's code.
/// </summary>
internal sealed class RingClient
{
    public const int ToHostWritten = 128;
    public const int ToHostRead = 256;
    public const int ToClientWritten = 384;
    public const int ToClientRead = 512;
    public const int HostState = 640;
    public const int ClientState = 768;
    public const int HostAwaitsRoom = 1024;
    public const int ClientAwaitsRoom = 1152;

    private const int Rings = 4096;

    private readonly byte[] _memory;
    private readonly int _ringBytes;

    public RingClient(int ringBytes)
    {
        _ringBytes = ringBytes;
        _memory = GC.AllocateArray<byte>(Rings + (2 * ringBytes), pinned: true);
        Region = new SharedRegion(Marshal.UnsafeAddrOfPinnedArrayElement(_memory, 0), ringBytes);
    }

    /// <summary>The host's view of the memory, which is valid while this object is alive.</summary>
    public SharedRegion Region { get; }

    public Span<byte> ToHostRing => _memory.AsSpan(Rings, _ringBytes);

    public int Room => _ringBytes - (int)(this[ToHostWritten] - this[ToHostRead]);

    public int Unread => (int)(this[ToClientWritten] - this[ToClientRead]);

    /// <summary>The word at an offset.</summary>
    public uint this[int offset]
    {
        get => Volatile.Read(ref Unsafe.As<byte, uint>(ref _memory[offset]));
        set => Interlocked.Exchange(ref Unsafe.As<byte, uint>(ref _memory[offset]), value);
    }

    public static byte[] Header(FrameKind kind, ulong size) =>
        BitConverter.GetBytes(((ulong)kind << 56) | size);

    public static byte[] Frame(FrameKind kind, byte[] content) =>
        [.. Header(kind, (ulong)content.Length), .. content];

    /// <summary>Writes and publishes bytes, for which there must be room.</summary>
    public void Write(ReadOnlySpan<byte> bytes)
    {
        var position = this[ToHostWritten];
        foreach (var each in bytes)
        {
            ToHostRing[(int)(position++ % _ringBytes)] = each;
        }

        this[ToHostWritten] = position;
    }

    /// <summary>Reads this many bytes, and publishes the count.</summary>
    public byte[] Read(int count)
    {
        var position = this[ToClientRead];
        var bytes = new byte[count];
        for (var i = 0; i < count; i++)
        {
            bytes[i] = _memory[Rings + _ringBytes + (position++ % _ringBytes)];
        }

        this[ToClientRead] = position;
        return bytes;
    }
}
