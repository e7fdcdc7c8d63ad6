namespace Outrigger.Engine.Callbacks;

/// <summary>
/// A Node stream, as the library sees it. Closing it leaves the Node stream open. It never reads
/// ahead, because whatever it buffered would be lost to the stream's next reader.
/// </summary>
internal sealed class ClientBackedStream(Callback? reader, Callback? writer) : Stream
{
    public override bool CanRead => reader is not null;

    public override bool CanWrite => writer is not null;

    public override bool CanSeek => false;

    public override long Length => throw CannotSeek();

    public override long Position
    {
        get => throw CannotSeek();
        set => throw CannotSeek();
    }

    private Callback Reader => RequireLive(reader, "read");

    private Callback Writer => RequireLive(writer, "written");

    public override int Read(byte[] buffer, int offset, int count) =>
        Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer) =>
        buffer.IsEmpty ? 0 : Fill(buffer, Reader.As<Func<int, byte[]>>()(buffer.Length));

    public override Task<int> ReadAsync(
        byte[] buffer,
        int offset,
        int count,
        CancellationToken cancellationToken
    ) => ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(
        Memory<byte> buffer,
        CancellationToken cancellationToken = default
    )
    {
        var reading = buffer.IsEmpty
            ? Task.FromResult<byte[]>([])
            : Reader.As<Func<int, Task<byte[]>>>()(buffer.Length);
        var bytes = await reading.WaitAsync(cancellationToken).ConfigureAwait(false);
        return Fill(buffer.Span, bytes);
    }

    public override void Write(byte[] buffer, int offset, int count) =>
        Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer) =>
        Writer.As<Action<byte[]>>()(buffer.ToArray());

    public override Task WriteAsync(
        byte[] buffer,
        int offset,
        int count,
        CancellationToken cancellationToken
    ) => WriteAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override ValueTask WriteAsync(
        ReadOnlyMemory<byte> buffer,
        CancellationToken cancellationToken = default
    ) => new(Writer.As<Func<ReadOnlyMemory<byte>, Task>>()(buffer).WaitAsync(cancellationToken));

    public override void Flush() { }

    public override Task FlushAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public override long Seek(long offset, SeekOrigin origin) => throw CannotSeek();

    public override void SetLength(long value) => throw CannotSeek();

    private static NotSupportedException CannotSeek() =>
        new("A Node stream cannot seek. Pass bytes, or a MemoryStream.");

    // A callback that has ended does nothing. Here that would look like the end of the data, or
    // like a successful write, so it is an error instead.
    private static Callback RequireLive(Callback? end, string verb)
    {
        if (end is null)
        {
            throw new NotSupportedException($"This Node stream cannot be {verb}.");
        }

        return end.State.Dropped
            ? throw new IOException("The client that owns this stream has left.")
            : end;
    }

    private static int Fill(Span<byte> buffer, ReadOnlySpan<byte> bytes) =>
        bytes.TryCopyTo(buffer)
            ? bytes.Length
            : throw new IOException("The client sent more bytes than were asked for.");
}
