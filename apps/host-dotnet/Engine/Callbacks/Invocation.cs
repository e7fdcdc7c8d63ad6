using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// One call from the library to a client's callback. Until the answer arrives, the waiting thread
/// runs the calls that the callback makes into the library.
/// </summary>
internal sealed class Invocation(
    ICallbackSession session,
    CallPlan plan,
    object?[] arguments,
    IActiveCall? call
)
{
    private readonly JobQueue _jobs = new();
    private readonly TaskCompletionSource<object?>? _task = plan.Task is null
        ? null
        : new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _served;
    private Attachments? _attachments;
    private Return? _answer;

    /// <summary>
    /// Returns what the library gets when the callback has ended or its client has left.
    /// </summary>
    public static object? Unanswered(ICallbackSession session, CallPlan plan)
    {
        UnwindOwnCall(session);
        return plan.EmptyResult();
    }

    /// <summary>
    /// Encodes a callback's arguments. An argument that the client may change gets a slot, which is
    /// its position counted from 1.
    /// </summary>
    public static Value[] EncodeArguments(
        CallPlan plan,
        object?[] arguments,
        EncodeContext encoding
    )
    {
        var values = new Value[arguments.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            var parameter = plan.Parameters[i];
            var argument = parameter.IsCell
                ? arguments[i] ?? parameter.Codec.Default
                : arguments[i];
            var value = parameter.IsCancellation
                ? WireValues.Unset
                : parameter.Codec.Encode(argument, encoding);
            if (parameter.IsCell)
            {
                value = new Value
                {
                    Cell = new Cell { Value = value, Slot = (uint)i + 1 },
                };
            }
            else if (parameter.IsWritable)
            {
                value.Bulk?.Slot = (uint)i + 1;
                value.List?.Slot = (uint)i + 1;
            }

            values[i] = value;
        }

        return values;
    }

    /// <summary>
    /// Fills in the message's arguments and call, and returns what must be sent with it.
    /// </summary>
    public EncodeContext Prepare(Invoke invoke)
    {
        var encoding = new EncodeContext(session.Marshalling);
        try
        {
            invoke.Arguments.AddRange(EncodeArguments(plan, arguments, encoding));
        }
        catch (FailureException rejected)
        {
            encoding.Abandon();
            throw ConversionFailed(rejected, "arguments");
        }

        invoke.Call = call?.Id ?? 0;
        return encoding;
    }

    /// <summary>
    /// Returns the callback's result to the library: the answer itself, or a task for it.
    /// </summary>
    public object? Outcome() => _task is null ? Await() : plan.Task!.Wrap(_task.Task);

    /// <summary>
    /// Queues a call that the callback made. Returns false if the invocation was already answered.
    /// </summary>
    public bool Post(IJob job)
    {
        Serve();
        return _jobs.Post(job);
    }

    /// <summary>Delivers the answer. A null answer means that the client has left.</summary>
    public void Finish(Return? answer, Attachments? attachments)
    {
        (_answer, _attachments) = (answer, attachments);
        _jobs.Close();
        Serve();
    }

    /// <summary>
    /// Throws if this thread is running a call of a client that has left, so that the call stops.
    /// Any other work of the library's may be for other clients, so it goes on.
    /// </summary>
    private static void UnwindOwnCall(ICallbackSession session)
    {
        if (session.HasEnded && session.OwnsCurrentCall)
        {
            throw new CallbackException("The client has left.");
        }
    }

    /// <summary>
    /// No thread waits for an asynchronous callback. This starts a worker for it, the first time
    /// that there is something to run.
    /// </summary>
    private void Serve()
    {
        if (_task is null || Interlocked.Exchange(ref _served, 1) == 1)
        {
            return;
        }

        session.Scheduler.CallbackWorkers.Run(() =>
        {
            try
            {
                _task.SetResult(Await());
            }
            catch (Exception error)
            {
                _task.SetException(error);
            }
        });
    }

    /// <summary>
    /// Runs the callback's nested calls on this thread, and then returns its decoded answer.
    /// </summary>
    private object? Await()
    {
        _jobs.Serve(session.SendQueue.Shared);
        if (_answer is null || _attachments is null)
        {
            UnwindOwnCall(session);
            return null;
        }

        try
        {
            return _answer.Failure is { } failure
                ? throw new CallbackException(failure.Message)
                : DecodeAnswer(_answer, _attachments.BeginDecoding());
        }
        catch (FailureException rejected)
        {
            throw ConversionFailed(rejected, "answer");
        }
        finally
        {
            _attachments.Finish();
        }
    }

    /// <summary>Applies the callback's changes to its arguments, and returns its result.</summary>
    private object? DecodeAnswer(Return answer, DecodeContext decoding)
    {
        foreach (var update in answer.Updates)
        {
            var parameter =
                update.Slot - 1 < arguments.Length ? plan.Parameters[update.Slot - 1] : null;
            if (parameter is not ({ IsCell: true } or { IsWritable: true }))
            {
                throw Failures.Invalid($"There is no slot {update.Slot}.");
            }

            var content = parameter.Codec.Decode(update.Value, decoding);
            if (parameter.IsCell)
            {
                arguments[update.Slot - 1] = content;
            }
            else if (content is not null)
            {
                parameter.Codec.Refill(arguments[update.Slot - 1]!, content);
            }
        }

        // A function whose result type was only inferred may return nothing.
        var unset = answer.Value is null or { KindCase: Kind.None };
        return unset && plan.Result?.Default is null
            ? null
            : plan.Result?.Decode(answer.Value, decoding);
    }

    /// <summary>
    /// Returns the exception for a value that could not be converted. The call in progress fails
    /// too, even if the library catches the exception.
    /// </summary>
    private CallbackException ConversionFailed(FailureException rejected, string what)
    {
        rejected.Failure.Message = $"the callback's {what}: {rejected.Failure.Message}";
        call?.FailWith(rejected.Failure);
        return new CallbackException(rejected.Failure.Message);
    }
}
