using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>
/// Calls a member or a delegate: it decodes the arguments, invokes it, and encodes what comes back.
/// </summary>
internal sealed class FunctionCaller(Scheduler scheduler)
{
    /// <summary>
    /// Makes the call. <paramref name="member"/> is null when a delegate is called.
    /// </summary>
    public ValueTask<Result> Run(
        in CallContext context,
        CallPlan plan,
        object? receiver,
        Member? member
    )
    {
        var decoding = context.Attachments.BeginDecoding();
        var arguments = DecodeArguments(context, plan, member?.Signature, decoding);
        context.Attachments.EndDecoding();
        var returned = plan.Invoke(receiver, arguments);
        if (plan.Task is { } awaitable && returned is not null)
        {
            return Await(awaitable.AsTask(returned), plan, decoding, context.Encoding);
        }

        var value =
            member?.Kind == MemberKind.Constructor && plan.Result is ObjectCodec
                ? SendOwned(returned!, context.Encoding)
                : plan.Result?.Encode(returned, context.Encoding);
        return new(Complete(value, decoding, context.Encoding));
    }

    /// <summary>
    /// Encodes an object that was created for the client. If it cannot be given a handle, it is
    /// disposed here, because nothing else would dispose it.
    /// </summary>
    public Value SendOwned(object created, EncodeContext encoding)
    {
        try
        {
            return encoding.Handle(created, owned: true);
        }
        catch (FailureException)
        {
            scheduler.RunAndLogErrors(() => Disposal.Start(created));
            throw;
        }
    }

    private static async ValueTask<Result> Await(
        Task task,
        CallPlan plan,
        DecodeContext decoding,
        EncodeContext encoding
    )
    {
        await task.ConfigureAwait(false);
        return Complete(
            plan.Result?.Encode(plan.Task!.ResultOf(task), encoding),
            decoding,
            encoding
        );
    }

    /// <summary>
    /// Builds the result, with an update for each argument that the library changed.
    /// </summary>
    private static Result Complete(Value? value, DecodeContext decoding, EncodeContext encoding)
    {
        var result = new Result { Value = value };
        for (var i = 0; i < decoding.WriteBacks?.Count; i++)
        {
            if (decoding.WriteBacks[i](encoding) is { } update)
            {
                result.Updates.Add(update);
            }
        }

        return result;
    }

    /// <summary>Decodes the arguments. A failure says which of them was wrong.</summary>
    private static object?[] DecodeArguments(
        in CallContext context,
        CallPlan plan,
        Signature? signature,
        DecodeContext decoding
    )
    {
        var (values, parameters) = (context.Call.Arguments, plan.Parameters);
        if (values.Count != parameters.Length)
        {
            throw Failures.Invalid(
                $"It takes {parameters.Length} arguments, and {values.Count} came."
            );
        }

        var arguments = parameters.Length == 0 ? [] : new object?[parameters.Length];
        var index = 0;
        try
        {
            for (; index < arguments.Length; index++)
            {
                var (parameter, value) = (parameters[index], values[index]);
                decoding.Scope =
                    index < signature?.Parameters.Count
                        ? signature.Parameters[index].Lifetime?.Scope ?? default
                        : default;
                decoding.IsLent = parameter.IsSpan && value.KindCase == Kind.Bulk;
                arguments[index] = value.KindCase switch
                {
                    Kind.None when parameter.IsCancellation => context.Cancellation.Token,
                    Kind.None when parameter.IsOptional => parameter.Omitted(),
                    Kind.Cell when parameter.IsCell => DecodeCell(
                        value.Cell,
                        parameter.Codec,
                        arguments,
                        index,
                        decoding
                    ),
                    _ => parameter.Codec.Decode(value, decoding),
                };
            }
        }
        catch (FailureException rejected) when (rejected.Failure.Code == ErrorCode.InvalidArgument)
        {
            rejected.Failure.Parameter = (uint)index;
            throw;
        }

        return arguments;
    }

    /// <summary>
    /// Decodes a <c>ref</c> or <c>out</c> argument, and arranges to send its final value back.
    /// </summary>
    private static object? DecodeCell(
        Cell cell,
        Codec codec,
        object?[] arguments,
        int index,
        DecodeContext decoding
    )
    {
        var slot = cell.Slot != 0 ? cell.Slot : throw Failures.Invalid("A cell needs a slot.");
        decoding.Enter();
        var content = cell.Value is null or { KindCase: Kind.None }
            ? codec.Default
            : codec.Decode(cell.Value, decoding);
        decoding.Leave();
        decoding.WriteBack(encoding => new Update
        {
            Slot = slot,
            Value = codec.Encode(arguments[index], encoding),
        });
        return content;
    }
}
