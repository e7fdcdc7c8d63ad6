namespace Outrigger;

/// <summary>
/// A Node stream, as the library sees it. Closing it leaves the Node stream open. It never reads ahead, since what it
/// kept would be lost to the next reader.
/// </summary>
internal sealed class ClientBackedStream(ClientStream ends, Inbound inbound) : Stream
{
    private readonly Callback? _reader = ends.Read == 0 ? null : inbound.CallbackOf(ends.Read);
    private readonly Callback? _writer = ends.Write == 0 ? null : inbound.CallbackOf(ends.Write);

    public override bool CanRead => _reader is not null;

    public override bool CanWrite => _writer is not null;

    public override bool CanSeek => false;

    public override long Length => throw CannotSeek();

    public override long Position { get => throw CannotSeek(); set => throw CannotSeek(); }

    private Callback Reader => Usable(_reader, "read");

    private Callback Writer => Usable(_writer, "written");

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer) => buffer.IsEmpty ? 0 : Fill(buffer, Reader.As<Func<int, byte[]>>()(buffer.Length));

    public override Task<int> ReadAsync(byte[] buffer, int offset, int count, CancellationToken cancellationToken) =>
        ReadAsync(buffer.AsMemory(offset, count), cancellationToken).AsTask();

    public override async ValueTask<int> ReadAsync(Memory<byte> buffer, CancellationToken cancellationToken = default)
    {
        var reading = buffer.IsEmpty ? Task.FromResult<byte[]>([]) : Reader.As<Func<int, Task<byte[]>>>()(buffer.Length);
        var bytes = await reading.WaitAsync(cancellationToken).ConfigureAwait(false);
        return Fill(buffer.Span, bytes);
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
    private static Callback Usable(Callback? end, string verb) =>
        end is null ? throw new NotSupportedException($"This Node stream cannot be {verb}.")
        : !end.Registration.Dropped ? end
        : throw new IOException("The client that owns this stream has left.");

    private static int Fill(Span<byte> buffer, ReadOnlySpan<byte> bytes) =>
        bytes.TryCopyTo(buffer) ? bytes.Length : throw new IOException("The client sent more bytes than were asked for.");
}
