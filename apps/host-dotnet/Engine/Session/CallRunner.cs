using System.Runtime.CompilerServices;
using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Protocol;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// Runs one call, from its arrival to its result. The call may finish or be cancelled, and only
/// whichever happens first sends a result.
/// </summary>
internal sealed class CallRunner(
    CallEnvironment environment,
    Call call,
    Attachments attachments,
    ulong size
) : IJob, IRunningCall, IActiveCall, ICancellable
{
    [ThreadStatic]
    private static CallRunner? s_current;

    private Call? _call = call;
    private Attachments? _attachments = attachments;

    /// <summary>
    /// The call that was running on this thread when this one started, inside a callback.
    /// </summary>
    private CallRunner? _outer;
    private CancellationTokenSource? _cancellation;
    private Failure? _forcedFailure;
    private State _state;
    private long _cancelledAt = long.MaxValue;

    /// <summary>
    /// The stages of a call. It is waiting while the task that it returned is incomplete.
    /// </summary>
    private enum State
    {
        Queued,
        Running,
        Waiting,
        Answered,
    }

    /// <summary>The innermost call on this thread.</summary>
    public static CallRunner? Current => s_current;

    public object Owner => environment;

    public uint Id { get; } = call.Id;

    public ulong Size => size;

    public long CancelledAt => Volatile.Read(ref _cancelledAt);

    public bool IsCancelledInQueue => _state == State.Answered;

    public ISharedCarrier? Carrier => environment.SendQueue.Shared;

    /// <summary>
    /// The call's cancellation token. It is created on demand, since few members take one.
    /// </summary>
    public CancellationToken Token
    {
        get
        {
            Interlocked.CompareExchange(ref _cancellation, new CancellationTokenSource(), null);
            return IsCancelled ? new CancellationToken(canceled: true) : _cancellation.Token;
        }
    }

    private bool IsCancelled => CancelledAt != long.MaxValue;

    /// <summary>
    /// Returns the innermost of one session's calls that are running on this thread.
    /// </summary>
    public static CallRunner? InnermostOf(CallEnvironment owner)
    {
        var runner = s_current;
        while (runner is not null && !ReferenceEquals(runner.Owner, owner))
        {
            runner = runner._outer;
        }

        return runner;
    }

    /// <summary>Makes the call fail in this way, whatever the library goes on to do.</summary>
    public void FailWith(Failure failure) => _forcedFailure ??= failure;

    /// <summary>
    /// Signals the call's token, and answers at once unless the call is running on a thread.
    /// </summary>
    public void Cancel()
    {
        Interlocked.CompareExchange(ref _cancelledAt, Environment.TickCount64, long.MaxValue);
        // The token's callbacks are library code, so they must not run on this thread.
        _ = _cancellation?.CancelAsync();
        if (TryChangeState(State.Queued, State.Answered))
        {
            Send(new Result { Failure = Failures.Cancelled() }, null, now: false);
            Finish();
            environment.Scheduler.Queue.NoteCancelledJob();
        }
        else if (TryChangeState(State.Waiting, State.Answered))
        {
            Send(new Result { Failure = Failures.Cancelled() }, null, now: false);
        }
    }

    /// <summary>
    /// Runs the call on this thread, unless it was cancelled while it was queued.
    /// </summary>
    public void Run(IJobSource? queue)
    {
        if (!TryChangeState(State.Queued, State.Running))
        {
            return;
        }

        if (_call!.Links.Count > 0 && !environment.Links.TryResolve(_call))
        {
            _attachments!.EndDecoding();
            Answer(new Result { Failure = environment.Detour.Take(this) }, null, queue);
            return;
        }

        var thread = s_current is null ? LibraryThread.Current : null;
        _outer = s_current;
        s_current = this;
        thread?.Call = this;
        environment.Journal.Begin(Id);
        var encoding = new EncodeContext(environment.Marshalling);
        var outcome = Start(encoding).Preserve();
        var result = outcome.IsCompleted ? ToResult(outcome, encoding) : null;
        s_current = _outer;
        _outer = null;
        _call = null;
        thread?.Call = null;
        if (result is null)
        {
            _ = AwaitOutcome(outcome.AsTask(), encoding);
            return;
        }

        Answer(result, encoding, queue);
    }

    /// <summary>Sends the result of a call that has run to its end on this thread.</summary>
    private void Answer(Result result, EncodeContext? encoding, IJobSource? queue)
    {
        _state = State.Answered;

        // This comes first, since the client may send its next value as soon as it has the result.
        _attachments!.RecycleLentBlobs();
        Send(result, encoding, now: queue is null || queue.IsEmpty);
        Finish();
    }

    /// <summary>Performs the operation. An exception becomes a result with a failure.</summary>
    private ValueTask<Result> Start(EncodeContext encoding)
    {
        var received = _attachments!;
        try
        {
            if (_outer is not null && !RuntimeHelpers.TryEnsureSufficientExecutionStack())
            {
                throw Failures.NestedTooDeeply();
            }

            return environment.Operations.Perform(
                new CallContext(this, _call!, received, encoding)
            );
        }
        catch (Exception error)
        {
            return new(new Result { Failure = FailureOf(error) });
        }
        finally
        {
            received.EndDecoding();
        }
    }

    /// <summary>
    /// Waits for an asynchronous member without holding a thread, and then sends its result.
    /// </summary>
    private async Task AwaitOutcome(Task<Result> outcome, EncodeContext encoding)
    {
        TryChangeState(State.Running, State.Waiting);
        if (IsCancelled)
        {
            Cancel();
        }

        await ((Task)outcome).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var result = ToResult(new(outcome), encoding);
        if (TryChangeState(State.Waiting, State.Answered))
        {
            Send(result, encoding, now: true);
        }
        else
        {
            encoding.Abandon();
        }

        Finish();
    }

    /// <summary>
    /// Returns the result of a completed call. If that is a failure, the handles that were already
    /// encoded are taken back.
    /// </summary>
    private Result ToResult(ValueTask<Result> outcome, EncodeContext encoding)
    {
        Result result;
        try
        {
            result = outcome.GetAwaiter().GetResult();
        }
        catch (Exception error)
        {
            result = new Result { Failure = FailureOf(error) };
        }

        environment.Journal.End(Id);
        if ((_forcedFailure ?? result.Failure) is not { } failure)
        {
            return result;
        }

        encoding.Abandon();
        return new Result { Failure = failure };
    }

    private Failure FailureOf(Exception error) =>
        error is OperationCanceledException && IsCancelled
            ? Failures.Cancelled()
            : Failures.Of(error);

    private bool TryChangeState(State from, State to) =>
        Interlocked.CompareExchange(ref _state, to, from) == from;

    // This runs after the result is sent, since the result may name one of the callbacks. A
    // cancelled call may stay in its queue for a while, so its values are let go here too.
    private void Finish()
    {
        _attachments!.Finish();
        (_call, _attachments) = (null, null);
    }

    private void Send(Result result, EncodeContext? encoding, bool now)
    {
        result.Id = Id;
        environment.Links.Remember(result);
        environment.Answered(Id, size);
        environment.SendQueue.Send(
            new HostMessage { Result = result },
            result.Failure is null ? encoding : null,
            now
        );
    }
}
