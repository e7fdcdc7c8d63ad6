using System.Runtime.CompilerServices;

namespace Outrigger;

/// <summary>One call, from its arrival to its one result, whoever gets to answer first.</summary>
internal sealed class CallRunner(Session session, Call call, Delivery delivery, ulong size) : IJob
{
    [ThreadStatic]
    private static CallRunner? s_current;

    private Call? _call = call;
    private Delivery? _delivery = delivery;
    private CallRunner? _outer;
    private CancellationTokenSource? _cancellation;
    private Failure? _doom;
    private State _state;
    private long _cancelledAt = long.MaxValue;

    private enum State
    {
        Queued,
        Running,
        Waiting,
        Answered,
    }

    /// <summary>The innermost call on this thread.</summary>
    public static CallRunner? Current => s_current;

    public Session Session => session;

    public uint Id { get; } = call.Id;

    public ulong Size => size;

    public long CancelledAt => Volatile.Read(ref _cancelledAt);

    public bool IsWithdrawn => _state == State.Answered;

    /// <summary>Made on demand, since few members take one.</summary>
    public CancellationToken Token
    {
        get
        {
            Interlocked.CompareExchange(ref _cancellation, new CancellationTokenSource(), null);
            return IsCancelled ? new CancellationToken(canceled: true) : _cancellation.Token;
        }
    }

    private bool IsCancelled => CancelledAt != long.MaxValue;

    public static CallRunner? InnermostOf(Session session)
    {
        var runner = s_current;
        while (runner is not null && runner.Session != session)
        {
            runner = runner._outer;
        }

        return runner;
    }

    /// <summary>Makes it fail so, whatever the library goes on to do.</summary>
    public void Doom(Failure failure) => _doom ??= failure;

    public void Cancel()
    {
        Interlocked.CompareExchange(ref _cancelledAt, Environment.TickCount64, long.MaxValue);
        // The token's callbacks are library code, so they must not run on this thread.
        _ = _cancellation?.CancelAsync();
        if (Move(State.Queued, State.Answered))
        {
            Send(new Result { Failure = Failures.Cancelled() }, null, now: false);
            Finish();
            session.Scheduler.Lane.NoteWithdrawal();
        }
        else if (Move(State.Waiting, State.Answered))
        {
            Send(new Result { Failure = Failures.Cancelled() }, null, now: false);
        }
    }

    public void Run(Lane? lane)
    {
        if (!Move(State.Queued, State.Running))
        {
            return;
        }

        var thread = s_current is null ? LibraryThread.Current : null;
        (_outer, s_current) = (s_current, this);
        thread?.Call = this;
        session.Host.Journal.Begin(Id);
        var outbound = new Outbound(session);
        var outcome = Start(outbound).Preserve();
        var result = outcome.IsCompleted ? Conclude(outcome, outbound) : null;
        (s_current, _outer, _call) = (_outer, null, null);
        thread?.Call = null;
        if (result is null)
        {
            _ = AwaitOutcome(outcome.AsTask(), outbound);
            return;
        }

        _state = State.Answered;
        Send(result, outbound, now: lane is null || lane.IsEmpty);
        Finish();
    }

    private ValueTask<Result> Start(Outbound outbound)
    {
        var delivered = _delivery!;
        try
        {
            return _outer is null || RuntimeHelpers.TryEnsureSufficientExecutionStack()
                ? MemberOperations.Perform(new Exchange(this, _call!, delivered, outbound))
                : throw Failures.Unavailable("Calls and callbacks are nested too deeply for the stack of the library's thread.");
        }
        catch (Exception error)
        {
            return new(new Result { Failure = FailureOf(error) });
        }
        finally
        {
            delivered.Close();
        }
    }

    private async Task AwaitOutcome(Task<Result> outcome, Outbound outbound)
    {
        Move(State.Running, State.Waiting);
        if (IsCancelled)
        {
            Cancel();
        }

        await ((Task)outcome).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var result = Conclude(new(outcome), outbound);
        if (Move(State.Waiting, State.Answered))
        {
            Send(result, outbound, now: true);
        }
        else
        {
            outbound.Abandon();
        }

        Finish();
    }

    private Result Conclude(ValueTask<Result> outcome, Outbound outbound)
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

        session.Host.Journal.End(Id);
        if ((_doom ?? result.Failure) is not { } failure)
        {
            return result;
        }

        outbound.Abandon();
        return new Result { Failure = failure };
    }

    private Failure FailureOf(Exception error) =>
        error is OperationCanceledException && IsCancelled ? Failures.Cancelled() : Failures.Of(error);

    private bool Move(State from, State to) => Interlocked.CompareExchange(ref _state, to, from) == from;

    // After the result, which may name one of the callbacks. A withdrawn call stays in its lane, so its values go too.
    private void Finish()
    {
        _delivery!.Finish();
        (_call, _delivery) = (null, null);
    }

    private void Send(Result result, Outbound? outbound, bool now)
    {
        result.Id = Id;
        session.Calls.Answered(this);
        session.Outbox.Send(new HostMessage { Result = result }, result.Failure is null ? outbound : null, now);
    }
}
