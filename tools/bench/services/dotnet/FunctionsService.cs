using Google.Protobuf;
using Grpc.Core;

namespace Bench.Service;

/// <summary>The library's callbacks are synchronous, so each holds its thread until gRPC has taken its message.</summary>
internal sealed class FunctionsService : Functions.FunctionsBase
{
    public override Task<Number> Add(Operands request, ServerCallContext context) =>
        Task.FromResult(new Number { Value = Library.Add(request.A, request.B) });

    public override Task RaiseEvents(Number request, IServerStreamWriter<Number> responseStream, ServerCallContext context) =>
        OnOwnThread(() => Library.RaiseEvents(request.Value, number => Write(responseStream, number)));

    public override Task SumAnswers(IAsyncStreamReader<Number> requestStream, IServerStreamWriter<Number> responseStream, ServerCallContext context) =>
        OnOwnThread(() =>
        {
            var sum = Library.SumAnswers(Read(requestStream), number =>
            {
                Write(responseStream, number);
                return Read(requestStream);
            });
            Write(responseStream, sum);
        });

    public override Task<Hash> Checksum(Bytes request, ServerCallContext context) =>
        Task.FromResult(new Hash { Value = Library.Checksum(request.Data.Span) });

    public override Task<Bytes> Pattern(Number request, ServerCallContext context) =>
        Task.FromResult(new Bytes { Data = UnsafeByteOperations.UnsafeWrap(Library.Pattern(request.Value)) });

    /// <summary>Blocking a thread of the pool would starve Kestrel.</summary>
    private static Task OnOwnThread(Action work) =>
        Task.Factory.StartNew(work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);

    private static void Write(IServerStreamWriter<Number> stream, int value) =>
        stream.WriteAsync(new Number { Value = value }).GetAwaiter().GetResult();

    private static int Read(IAsyncStreamReader<Number> stream) =>
        stream.MoveNext().GetAwaiter().GetResult() ? stream.Current.Value : throw new EndOfStreamException();
}
