using System.Collections;
using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using Google.Protobuf.Collections;
using Outrigger.Describe;

namespace Outrigger;

/// <summary>A client's place in an enumeration or a stream, from which it takes batches.</summary>
internal abstract class Cursor(Codec element) : IAsyncDisposable
{
    // A slow source must not keep the items that it has already given.
    private const int BatchMs = 20;
    private const int StopMs = 1000;
    private const int ChunkBytes = 256 << 10;

    private readonly CancellationTokenSource _stop = new();
    private Task<bool>? _moving;
    private ExceptionDispatchInfo? _held;
    private bool _finished;
    private int _busy;

    protected abstract object? Current { get; }

    protected CancellationToken Stopped => _stop.Token;

    public static Cursor Open(object source, Library library)
    {
        var (type, codecs) = (source.GetType(), library.Codecs);
        Cursor? Typed(Type face, Type cursor) => Enumerables.FormOf(type, face)?.GenericTypeArguments[0] is { } element
            ? Generics.Create<Cursor>(cursor, element, source, codecs.For(element))
            : null;

        return source is Stream stream && library.Types.IndexOf(typeof(Stream)) is not null
            ? new OfAsync<ReadOnlyMemory<byte>>(Chunks(stream), codecs.For(typeof(ReadOnlyMemory<byte>)))
            : Typed(typeof(IAsyncEnumerable<>), typeof(OfAsync<>)) ?? Typed(typeof(IEnumerable<>), typeof(Of<>))
                ?? (source is IEnumerable untyped ? new Of<object?>(untyped.Cast<object?>(), codecs.For(typeof(object))) : null)
                ?? throw Failures.Invalid($"A {Ancestry.Spell(type)} cannot be iterated.");
    }

    public async ValueTask<Result> Next(int most, Outbound outbound, CancellationToken token)
    {
        if (Interlocked.Exchange(ref _busy, 1) == 1)
        {
            throw Failures.Invalid("The cursor is still taking its last batch.");
        }

        var batch = new V1.List();
        using var cancelling = token.UnsafeRegister(_ => _stop.Cancel(), null);
        try
        {
            _held?.Throw();
            outbound.Enter(0);
            await Fill(batch.Items, most, outbound).ConfigureAwait(false);
        }
        catch (Exception error) when (batch.Items.Count > 0 && error is not Refusal)
        {
            _held = ExceptionDispatchInfo.Capture(error);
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
        // A source that ignores its token is closed whenever it wakes, and the client does not wait for that.
        if (closing.IsCompleted || _moving is null || await Task.WhenAny(closing, Task.Delay(StopMs)).ConfigureAwait(false) == closing)
        {
            await closing.ConfigureAwait(false);
        }
    }

    protected abstract ValueTask<bool> Move();

    protected abstract ValueTask Release();

    // The base class's ReadAsync would move a stream that has only Read off the library thread.
    private static async IAsyncEnumerable<ReadOnlyMemory<byte>> Chunks(
        Stream stream, [EnumeratorCancellation] CancellationToken token = default)
    {
        var isAsync = stream.GetType().GetMethods()
            .Any(method => method.Name == nameof(Stream.ReadAsync) && method.DeclaringType != typeof(Stream));
        var buffer = new byte[ChunkBytes];
        while ((isAsync ? await stream.ReadAsync(buffer, token).ConfigureAwait(false) : stream.Read(buffer)) is > 0 and var count)
        {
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

    private async ValueTask Fill(RepeatedField<Value> items, int most, Outbound outbound)
    {
        var deadline = Environment.TickCount64 + BatchMs;
        bool HasRoom() => items.Count < most && outbound.Size < Outbox.BatchBytes && Environment.TickCount64 < deadline;

        while (!_finished && (items.Count == 0 || HasRoom()))
        {
            _moving ??= Move().AsTask();
            if (!_moving.IsCompleted && items.Count > 0)
            {
                return;
            }

            _finished |= !await _moving.ConfigureAwait(false);
            _moving = null;
            if (!_finished)
            {
                items.Add(element.Write(Current, outbound));
            }
        }
    }

    private sealed class Of<T>(IEnumerable<T> source, Codec element) : Cursor(element)
    {
        private readonly IEnumerator<T> _items = source.GetEnumerator();

        protected override object? Current => _items.Current;

        protected override ValueTask<bool> Move() => new(_items.MoveNext());

        protected override ValueTask Release()
        {
            _items.Dispose();
            return default;
        }
    }

    private sealed class OfAsync<T> : Cursor
    {
        private readonly IAsyncEnumerator<T> _items;

        public OfAsync(IAsyncEnumerable<T> source, Codec element)
            : base(element) => _items = source.GetAsyncEnumerator(Stopped);

        protected override object? Current => _items.Current;

        protected override ValueTask<bool> Move() => _items.MoveNextAsync();

        protected override ValueTask Release() => _items.DisposeAsync();
    }
}
