namespace Outrigger;

/// <summary>One call of a client's callback. Until the answer, a thread runs the calls that the callback makes.</summary>
internal sealed class Invocation(Session session, Plan plan, object?[] arguments, CallRunner? call)
{
    private readonly Lane _lane = new();
    private readonly TaskCompletionSource<object?>? _task =
        plan.Task is null ? null : new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int _served;
    private Delivery? _delivery;
    private Return? _answer;

    /// <summary>What the library gets when there is no client to ask.</summary>
    public static object? Unanswered(Session session, Plan plan)
    {
        UnwindOwnCall(session);
        return plan.Nothing();
    }

    /// <summary>The values of a callback's arguments. The slot of one that may be written is its position from 1.</summary>
    public static Value[] WriteArguments(Plan plan, object?[] arguments, Outbound outbound)
    {
        var values = new Value[arguments.Length];
        for (var i = 0; i < arguments.Length; i++)
        {
            var parameter = plan.Parameters[i];
            var value = parameter.IsCancellation ? Codec.Unset
                : parameter.Codec.Write(parameter.IsCell ? arguments[i] ?? parameter.Codec.Default : arguments[i], outbound);
            if (parameter.IsCell)
            {
                value = new Value { Cell = new Cell { Value = value, Slot = (uint)i + 1 } };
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

    /// <summary>Returns false if the client has left.</summary>
    public bool Send(Invoke invoke)
    {
        var outbound = new Outbound(session);
        try
        {
            invoke.Arguments.AddRange(WriteArguments(plan, arguments, outbound));
        }
        catch (Refusal refusal)
        {
            outbound.Abandon();
            throw Unconverted(refusal, "arguments");
        }

        invoke.Call = call?.Id ?? 0;
        invoke.Id = session.Invocations.Add(this);
        if (invoke.Id == 0)
        {
            return false;
        }

        session.Outbox.Send(new HostMessage { Invoke = invoke }, outbound, now: true);
        return true;
    }

    /// <summary>What the callback returns to the library: its answer, or a task for that.</summary>
    public object? Outcome() => _task is null ? Await() : plan.Task!.Wrap(_task.Task);

    /// <summary>Returns false if it has been answered.</summary>
    public bool Post(IJob job)
    {
        Serve();
        return _lane.Post(job);
    }

    /// <summary>With no answer, the client has left.</summary>
    public void Finish(Return? answer, Delivery? delivery)
    {
        (_answer, _delivery) = (answer, delivery);
        _lane.Close();
        Serve();
    }

    /// <summary>Stops the call of a client that has left. Whatever else the library is doing may be for others, and goes on.</summary>
    private static void UnwindOwnCall(Session session)
    {
        if (session.HasEnded && CallRunner.Current?.Session == session)
        {
            throw new CallbackException("The client has left.");
        }
    }

    /// <summary>No thread waits for a task, so one is found when there is something for it to do.</summary>
    private void Serve()
    {
        if (_task is null || Interlocked.Exchange(ref _served, 1) == 1)
        {
            return;
        }

        session.Scheduler.Urgent.Run(() =>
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

    private object? Await()
    {
        _lane.Serve();
        if (_answer is null || _delivery is null)
        {
            UnwindOwnCall(session);
            return null;
        }

        try
        {
            return _answer.Failure is { } failure ? throw new CallbackException(failure.Message) : Read(_answer, _delivery.Open());
        }
        catch (Refusal refusal)
        {
            throw Unconverted(refusal, "answer");
        }
        finally
        {
            _delivery.Finish();
        }
    }

    private object? Read(Return answer, Inbound inbound)
    {
        foreach (var update in answer.Updates)
        {
            var parameter = update.Slot - 1 < arguments.Length ? plan.Parameters[update.Slot - 1] : null;
            if (parameter is not ({ IsCell: true } or { IsWritable: true }))
            {
                throw Failures.Invalid($"There is no slot {update.Slot}.");
            }

            var content = parameter.Codec.Read(update.Value, inbound);
            if (parameter.IsCell)
            {
                arguments[update.Slot - 1] = content;
            }
            else if (content is not null)
            {
                parameter.Codec.Refill(arguments[update.Slot - 1]!, content);
            }
        }

        // A function that is typed only by inference may return nothing.
        var unset = answer.Value is null or { KindCase: Kind.None };
        return unset && plan.Result?.Default is null ? null : plan.Result?.Read(answer.Value, inbound);
    }

    /// <summary>The call in progress fails even if the library catches this.</summary>
    private CallbackException Unconverted(Refusal refusal, string what)
    {
        refusal.Failure.Message = $"the callback's {what}: {refusal.Failure.Message}";
        call?.Doom(refusal.Failure);
        return new CallbackException(refusal.Failure.Message);
    }
}
