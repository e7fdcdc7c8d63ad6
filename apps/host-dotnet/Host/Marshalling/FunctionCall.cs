namespace Outrigger;

/// <summary>Calls a member or a delegate: converts the arguments, invokes it, and converts what comes back.</summary>
internal static class FunctionCall
{
    public static ValueTask<Result> Run(in Exchange exchange, Plan plan, object? receiver, Member? member)
    {
        var inbound = exchange.Delivery.Open();
        var arguments = ReadArguments(exchange, plan, member?.Signature, inbound);
        exchange.Delivery.Close();
        var returned = plan.Invoke(receiver, arguments);
        if (plan.Task is { } awaitable && returned is not null)
        {
            return Await(awaitable.AsTask(returned), plan, inbound, exchange.Outbound);
        }

        var value = member?.Kind == MemberKind.Constructor && plan.Result is ObjectCodec
            ? SendOwned(returned!, exchange.Outbound)
            : plan.Result?.Write(returned, exchange.Outbound);
        return new(Complete(value, inbound, exchange.Outbound));
    }

    /// <summary>The handle to an object that was made for the client. If it cannot have one, nobody else would dispose it.</summary>
    public static Value SendOwned(object created, Outbound outbound)
    {
        try
        {
            return outbound.Handle(created, owned: true);
        }
        catch (Refusal)
        {
            outbound.Session.Scheduler.Quietly(() => Disposal.Start(created));
            throw;
        }
    }

    private static async ValueTask<Result> Await(Task task, Plan plan, Inbound inbound, Outbound outbound)
    {
        await task.ConfigureAwait(false);
        return Complete(plan.Result?.Write(plan.Task!.ResultOf(task), outbound), inbound, outbound);
    }

    private static Result Complete(Value? value, Inbound inbound, Outbound outbound)
    {
        var result = new Result { Value = value };
        for (var i = 0; i < inbound.WriteBacks?.Count; i++)
        {
            if (inbound.WriteBacks[i](outbound) is { } update)
            {
                result.Updates.Add(update);
            }
        }

        return result;
    }

    private static object?[] ReadArguments(in Exchange exchange, Plan plan, Signature? signature, Inbound inbound)
    {
        var (values, parameters) = (exchange.Call.Arguments, plan.Parameters);
        if (values.Count != parameters.Length)
        {
            throw Failures.Invalid($"It takes {parameters.Length} arguments, and {values.Count} came.");
        }

        var arguments = parameters.Length == 0 ? [] : new object?[parameters.Length];
        var index = 0;
        try
        {
            for (; index < arguments.Length; index++)
            {
                var (parameter, value) = (parameters[index], values[index]);
                inbound.Scope = index < signature?.Parameters.Count ? signature.Parameters[index].Lifetime?.Scope ?? default : default;
                arguments[index] = value.KindCase switch
                {
                    Kind.None when parameter.IsCancellation => exchange.Runner.Token,
                    Kind.None when parameter.IsOptional => parameter.Omitted(),
                    Kind.Cell when parameter.IsCell => ReadCell(value.Cell, parameter.Codec, arguments, index, inbound),
                    _ => parameter.Codec.Read(value, inbound),
                };
            }
        }
        catch (Refusal refusal) when (refusal.Failure.Code == ErrorCode.InvalidArgument)
        {
            refusal.Failure.Parameter = (uint)index;
            throw;
        }

        return arguments;
    }

    private static object? ReadCell(Cell cell, Codec codec, object?[] arguments, int index, Inbound inbound)
    {
        var slot = cell.Slot != 0 ? cell.Slot : throw Failures.Invalid("A cell needs a slot.");
        inbound.Enter();
        var content = cell.Value is null or { KindCase: Kind.None } ? codec.Default : codec.Read(cell.Value, inbound);
        inbound.Leave();
        inbound.WriteBack(outbound => new Update { Slot = slot, Value = codec.Write(arguments[index], outbound) });
        return content;
    }
}
