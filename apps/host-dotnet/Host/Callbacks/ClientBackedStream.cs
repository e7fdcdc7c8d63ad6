namespace Outrigger;

/// <summary>A Node stream, as the library sees it. It cannot seek, and closing it leaves the Node stream open.</summary>
internal sealed class ClientBackedStream(ClientStream ends, Session session) : Stream
{
    // Each read is a round trip, so a small one fetches this much and keeps the rest.
    private const int ReadAhead = 64 << 10;

    private readonly Callback? _reader = ends.Read == 0 ? null : session.Callbacks.Require(ends.Read);
    private readonly Callback? _writer = ends.Write == 0 ? null : session.Callbacks.Require(ends.Write);

    public override bool CanRead => _reader is not null;

    public override bool CanWrite => _writer is not null;

    public override bool CanSeek => false;

    public override long Length => throw CannotSeek();

    public override long Position { get => throw CannotSeek(); set => throw CannotSeek(); }

    private Callback Reader => Usable(_reader, "read");

    private Callback Writer => Usable(_writer, "written");

    // Kept with the callback, so that a second call with the same Node stream gets what the first left.
    private Unread Buffered => (Unread)Reader.Face(typeof(Unread), () => new Unread());

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        var unread = Buffered;
        if (unread.Bytes.IsEmpty && !buffer.IsEmpty)
        {
            unread.Bytes = Reader.As<Func<int, byte[]>>()(Math.Max(buffer.Length, ReadAhead));
        }

        return unread.MoveTo(buffer);
    }

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var unread = Buffered;
        if (unread.Bytes.IsEmpty && !buffer.IsEmpty)
        {
            var reading = Reader.As<Func<int, Task<byte[]>>>()(Math.Max(buffer.Length, ReadAhead));
            unread.Bytes = await reading.WaitAsync(cancellationToken).ConfigureAwait(false);
        }

        return unread.MoveTo(buffer.Span);
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer) => Writer.As<Action<byte[]>>()(buffer.ToArray());

    public override Task WriteAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default) =>
        new(Writer.As<Func<ReadOnlyMemory<byte>, Task>>()(buffer).WaitAsync(cancellationToken));

    public override void Flush()
    {
    }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override long Seek(long offset, SeekOrigin origin) => throw CannotSeek();

    public override void SetLength(long value) => throw CannotSeek();

    private static NotSupportedException CannotSeek() => new("A Node stream cannot seek. Pass bytes, or a MemoryStream.");

    // An ended callback does nothing, which here would look like the end of the data or a write that succeeded.
    private Callback Usable(Callback? end, string verb) =>
        end is null ? throw new NotSupportedException($"This Node stream cannot be {verb}.")
        : end.IsLiveIn(session) ? end
        : throw new IOException("The client that owns this stream has left.");

    private sealed class Unread
    {
        public ReadOnlyMemory<byte> Bytes { get; set; }

        public int MoveTo(Span<byte> buffer)
        {
            var count = Math.Min(buffer.Length, Bytes.Length);
            Bytes.Span[..count].CopyTo(buffer);
            Bytes = Bytes[count..];
            return count;
        }
    }
}
