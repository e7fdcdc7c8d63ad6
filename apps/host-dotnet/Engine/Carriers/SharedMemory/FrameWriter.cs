using Google.Protobuf;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Carriers.SharedMemory;

/// <summary>
/// Writes frames into the to-client ring. Those for which there is no room wait in a queue. One
/// thread uses it at a time.
/// </summary>
internal sealed class FrameWriter(SharedRegion region)
{
    private const int ScratchBytes = 8 << 10;

    /// <summary>About how much memory a waiting frame takes besides its content.</summary>
    private const int FrameOverhead = 64;

    private readonly Ring _ring = region.ToClient;
    private readonly byte[] _scratch = new byte[ScratchBytes];
    private readonly Queue<Frame> _waiting = new();
    private long _waitingBytes;
    private uint _written;

    /// <summary>The client's count, as it was last read.</summary>
    private uint _read;

    /// <summary>The size of the frames that wait for room. Any thread may ask.</summary>
    public long WaitingBytes => Volatile.Read(ref _waitingBytes);

    /// <summary>Whether frames wait, and the client has read more. Any thread may ask.</summary>
    public bool CanContinue => WaitingBytes != 0 && region.Load(Word.ToClientRead) != _read;

    private int Room => (int)(_ring.Size - (_written - _read));

    /// <summary>
    /// Writes a message behind its blobs, as far as there is room. Returns whether it wrote
    /// anything. The blobs' memory is reused afterwards.
    /// </summary>
    public bool Write(HostMessage message, List<ReadOnlyMemory<byte>>? blobs)
    {
        var messageBytes = message.CalculateSize();
        var batchBytes = Fields.SizeOf(messageBytes);
        var frameBytes = FrameHeader.Bytes + (long)batchBytes;
        if (blobs is null && _waiting.Count == 0 && frameBytes <= Math.Min(Room, ScratchBytes))
        {
            var frame = _scratch.AsSpan(0, (int)frameBytes);
            new FrameHeader(FrameKind.Batch, (ulong)batchBytes).WriteTo(frame);
            Encode(message, messageBytes, frame[FrameHeader.Bytes..]);
            Put(frame);
            Publish();
            return true;
        }

        for (var i = 0; i < blobs?.Count; i++)
        {
            Enqueue(new Frame(FrameKind.Blob, blobs[i]));
        }

        var batch = Buffers.Allocate(batchBytes);
        Encode(message, messageBytes, batch);
        Enqueue(new Frame(FrameKind.Batch, batch));
        return Flush();
    }

    /// <summary>
    /// Writes waiting frames until none is left or the ring is full. In that case the client has
    /// been asked to ring when it has made room. Returns whether it wrote anything.
    /// </summary>
    public bool Flush()
    {
        var wrote = false;
        while (_waiting.Count > 0 && FindRoom(_waiting.Peek().HasBegun ? 1 : FrameHeader.Bytes))
        {
            WriteStep(_waiting.Peek());
            wrote = true;
        }

        return wrote;
    }

    /// <summary>Drops the frames that wait.</summary>
    public void Clear()
    {
        _waiting.Clear();
        Volatile.Write(ref _waitingBytes, 0);
    }

    /// <summary>Encodes an <see cref="AttachResponse"/> that holds one message.</summary>
    private static void Encode(HostMessage message, int size, Span<byte> target) =>
        message.WriteTo(Fields.WriteHead(target, AttachResponse.MessagesFieldNumber, size));

    private void Enqueue(Frame frame)
    {
        _waiting.Enqueue(frame);
        Interlocked.Add(ref _waitingBytes, (long)frame.Content.Length + FrameOverhead);
    }

    private bool FindRoom(int bytes)
    {
        ReadCount();
        if (Room < bytes)
        {
            region.Swap(Word.HostAwaitsRoom, 1);
            ReadCount();
        }

        return Room >= bytes;
    }

    private void ReadCount()
    {
        var read = region.Load(Word.ToClientRead);
        _read =
            _written - read <= _ring.Size
                ? read
                : throw StatusException.Violation("The count of bytes read is outside the ring.");
    }

    /// <summary>Writes and publishes the next part of the first waiting frame.</summary>
    private void WriteStep(Frame frame)
    {
        if (!frame.HasBegun)
        {
            var header = _scratch.AsSpan(0, FrameHeader.Bytes);
            new FrameHeader(frame.Kind, (ulong)frame.Content.Length).WriteTo(header);
            Put(header);
            frame.HasBegun = true;
        }

        var rest = frame.Content.Span[frame.Offset..];
        var length = Math.Min(rest.Length, Math.Min(Room, _ring.StepBytes));
        Put(rest[..length]);
        Publish();
        frame.Offset += length;
        if (length == rest.Length)
        {
            _waiting.Dequeue();
            Interlocked.Add(ref _waitingBytes, -((long)frame.Content.Length + FrameOverhead));
            Buffers.Recycle(frame.Content);
        }
    }

    private void Put(ReadOnlySpan<byte> bytes)
    {
        _ring.Write(_written, bytes);
        _written += (uint)bytes.Length;
    }

    private void Publish() => region.Swap(Word.ToClientWritten, _written);

    /// <summary>A frame that waits for room, and how much of it has been written.</summary>
    private sealed class Frame(FrameKind kind, ReadOnlyMemory<byte> content)
    {
        public FrameKind Kind => kind;

        public ReadOnlyMemory<byte> Content => content;

        public bool HasBegun { get; set; }

        public int Offset { get; set; }
    }
}
