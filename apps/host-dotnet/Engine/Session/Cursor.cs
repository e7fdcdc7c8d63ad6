using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Google.Protobuf.Collections;
using Outrigger.Engine.Library;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Values;
using Outrigger.Metadata;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// A client's position in an enumeration or a stream, from which it takes items in batches.
/// </summary>
internal abstract class Cursor(Codec element) : ICursor
{
    // A batch is sent after this long, so that a slow source does not delay the items that it has
    // already produced.
    private const int BatchMs = 20;
    private const int StopMs = 1000;
    private const int ChunkBytes = 256 << 10;

    private readonly CancellationTokenSource _stop = new();
    private Task<bool>? _moving;
    private ExceptionDispatchInfo? _deferredError;
    private bool _finished;
    private int _busy;

    protected abstract object? Current { get; }

    protected CancellationToken Stopped => _stop.Token;

    /// <summary>Opens a cursor over a stream or an enumerable object, or fails the call.</summary>
    public static Cursor Open(object source, Marshaller marshaller)
    {
        var codecs = marshaller.Codecs;
        if (source is Stream stream && marshaller.Types.IndexOf(typeof(Stream)) is not null)
        {
            return new AsyncCursor<ReadOnlyMemory<byte>>(
                Chunks(stream),
                codecs.For(typeof(ReadOnlyMemory<byte>))
            );
        }

        var typed = TryOpen(source, typeof(IAsyncEnumerable<>), typeof(AsyncCursor<>), codecs)
            ?? TryOpen(source, typeof(IEnumerable<>), typeof(SyncCursor<>), codecs);
        if (typed is not null)
        {
            return typed;
        }

        return source is IEnumerable untyped
            ? new SyncCursor<object?>(untyped.Cast<object?>(), codecs.For(typeof(object)))
            : throw Failures.Invalid(
                $"A {RuntimeTypes.DisplayName(source.GetType())} cannot be iterated."
            );
    }

    /// <summary>
    /// Takes a batch. If the source fails after producing some items, those are returned and the
    /// next batch reports the failure.
    /// </summary>
    public async ValueTask<Result> Next(int max, EncodeContext encoding, CancellationToken token)
    {
        if (Interlocked.Exchange(ref _busy, 1) == 1)
        {
            throw Failures.Invalid("The cursor is still taking its last batch.");
        }

        var batch = new V1.List();
        using var cancelling = token.UnsafeRegister(_ => _stop.Cancel(), null);
        try
        {
            _deferredError?.Throw();
            encoding.Enter(0);
            await Fill(batch.Items, max, encoding).ConfigureAwait(false);
        }
        catch (Exception error) when (batch.Items.Count > 0 && error is not FailureException)
        {
            _deferredError = ExceptionDispatchInfo.Capture(error);
        }
        finally
        {
            Volatile.Write(ref _busy, 0);
        }

        return new Result { Value = new Value { List = batch } };
    }

    public async ValueTask DisposeAsync()
    {
        _finished = true;
        var closing = Close();
        // A source that ignores its token is closed whenever it next produces an item. The client
        // does not wait for that.
        if (
            closing.IsCompleted
            || _moving is null
            || await Task.WhenAny(closing, Task.Delay(StopMs)).ConfigureAwait(false) == closing
        )
        {
            await closing.ConfigureAwait(false);
        }
    }

    protected abstract ValueTask<bool> MoveNext();

    protected abstract ValueTask Release();

    /// Opens a cursor of a generic class, if the source implements the matching interface.
    private static Cursor? TryOpen(
        object source,
        Type interfaceType,
        Type cursorType,
        ICodecSource codecs
    ) =>
        Enumerables.FormOf(source.GetType(), interfaceType)?.GenericTypeArguments[0] is { } element
            ? Generics.Create<Cursor>(cursorType, element, source, codecs.For(element))
            : null;

    // A stream that overrides only Read is read synchronously. The inherited ReadAsync would call
    // it on a thread other than the library's.
    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> Chunks(
        Stream stream,
        [EnumeratorCancellation] CancellationToken token = default
    )
    {
        var isAsync = stream
            .GetType()
            .GetMethods()
            .Any(method =>
                method.Name == nameof(Stream.ReadAsync) && method.DeclaringType != typeof(Stream)
            );
        var buffer = new byte[ChunkBytes];
        while (true)
        {
            var count = isAsync
                ? await stream.ReadAsync(buffer, token).ConfigureAwait(false)
                : stream.Read(buffer);
            if (count <= 0)
            {
                yield break;
            }

            yield return buffer.AsMemory(0, count);
        }
    }

    private async Task Close()
    {
        if (_moving is { } moving)
        {
            _stop.Cancel();
            await ((Task)moving).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        await Release().ConfigureAwait(false);
    }

    /// <summary>Adds items until the batch is full. It waits only for the first item.</summary>
    private async ValueTask Fill(RepeatedField<Value> items, int max, EncodeContext encoding)
    {
        var deadline = Environment.TickCount64 + BatchMs;
        bool HasRoom() =>
            items.Count < max
            && encoding.Size < BatchSize.TargetBytes
            && Environment.TickCount64 < deadline;

        while (!_finished && (items.Count == 0 || HasRoom()))
        {
            _moving ??= MoveNext().AsTask();
            if (!_moving.IsCompleted && items.Count > 0)
            {
                return;
            }

            _finished |= !await _moving.ConfigureAwait(false);
            _moving = null;
            if (!_finished)
            {
                items.Add(element.Encode(Current, encoding));
            }
        }
    }

    /// <summary>A cursor over an ordinary enumeration.</summary>
    private sealed class SyncCursor<T>(IEnumerable<T> source, Codec element) : Cursor(element)
    {
        private readonly IEnumerator<T> _items = source.GetEnumerator();

        protected override object? Current => _items.Current;

        protected override ValueTask<bool> MoveNext() => new(_items.MoveNext());

        protected override ValueTask Release()
        {
            _items.Dispose();
            return default;
        }
    }

    /// <summary>A cursor over an asynchronous enumeration.</summary>
    private sealed class AsyncCursor<T> : Cursor
    {
        private readonly IAsyncEnumerator<T> _items;

        public AsyncCursor(IAsyncEnumerable<T> source, Codec element)
            : base(element) => _items = source.GetAsyncEnumerator(Stopped);

        protected override object? Current => _items.Current;

        protected override ValueTask<bool> MoveNext() => _items.MoveNextAsync();

        protected override ValueTask Release() => _items.DisposeAsync();
    }
}
