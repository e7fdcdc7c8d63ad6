using System.Reflection;
using Outrigger.Engine.Callbacks;
using Outrigger.Engine.Events;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Scheduling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Session;

/// <summary>Performs each <see cref="Operation"/>, on a thread that may run library code.</summary>
internal sealed class MemberOperations(
    Marshaller marshaller,
    HandleTable handles,
    CallbackTable callbacks,
    SubscriptionTable subscriptions,
    EventRegistrations registrations,
    Scheduler scheduler
)
{
    private readonly FunctionCaller _caller = new(scheduler);

    public ValueTask<Result> Perform(in CallContext context) =>
        context.Call.Operation switch
        {
            Operation.Unspecified or Operation.Get or Operation.Set => CallMember(context),
            Operation.Apply => Apply(context),
            Operation.Dispose => Dispose(handles.Remove(context.Call.Target), context.Attachments),
            Operation.Listen => Listen(context),
            Operation.Unlisten => Unlisten(context),
            Operation.Iterate => Iterate(context),
            Operation.Next => Next(context),
            Operation.Stats => Stats(context),
            var other => throw Failures.Invalid($"The .NET host has no operation {other}."),
        };

    private static ValueTask<Result> Done(Value? value = null) => new(new Result { Value = value });

    /// <summary>Returns the call's member, if the contract allows this operation on it.</summary>
    private MemberPlanner MemberOf(in CallContext context)
    {
        var (index, operation) = (context.Call.Member, context.Call.Operation);
        var member = marshaller.Contract.Member(index);
        var allowed =
            !member.Hidden
            && operation switch
            {
                Operation.Get => member is { Kind: MemberKind.Property, WriteOnly: false },
                Operation.Set => member is { Kind: MemberKind.Property, ReadOnly: false },
                Operation.Listen => member.Kind == MemberKind.Event,
                _ => member.Kind is MemberKind.Unspecified or MemberKind.Constructor,
            };
        return allowed
            ? marshaller.Planner(index)
            : throw Failures.Invalid($"{member.Name} does not allow this operation.");
    }

    /// <summary>Calls a method or a constructor, or gets or sets a property.</summary>
    private ValueTask<Result> CallMember(in CallContext context)
    {
        var member = MemberOf(context);
        var receiver = member.Declared.Instance ? ReceiverOf(context) : null;
        var plan = member.PlanFor(context.Call, receiver, handles);
        if (!Overloads.AcceptsHandles(plan, context.Call, handles))
        {
            (member, plan) = Overloads.Correct(
                marshaller,
                member,
                plan,
                context.Call,
                receiver,
                handles
            );
        }

        return _caller.Run(context, plan, receiver, member.Declared);
    }

    private object ReceiverOf(in CallContext context)
    {
        var target = handles.Find(context.Call.Target);
        return target is Cursor ? throw Failures.Invalid("A cursor has no members.") : target;
    }

    /// <summary>Calls a delegate that the client has a handle to.</summary>
    private ValueTask<Result> Apply(in CallContext context)
    {
        var function = handles.Find(context.Call.Target);
        if (!marshaller.Types.IsCallable(function))
        {
            throw Failures.Invalid("The object is not a function that the contract lists.");
        }

        return _caller.Run(
            context,
            marshaller.Plans.OfDelegate(function.GetType()),
            function,
            member: null
        );
    }

    private async ValueTask<Result> Dispose(object? target, Attachments attachments)
    {
        attachments.EndDecoding();
        if (target is not null)
        {
            Task disposal;
            try
            {
                disposal = Disposal.Start(target);
            }
            finally
            {
                // The registrations end after the disposal, so that events raised by it are
                // delivered.
                registrations.EndFor(target);
            }

            await disposal.ConfigureAwait(false);
        }

        return new Result();
    }

    /// <summary>Adds a callback or a sink to an event.</summary>
    private ValueTask<Result> Listen(in CallContext context)
    {
        var member = MemberOf(context);
        var receiver = member.Declared.Instance ? ReceiverOf(context) : null;
        var owner = receiver is null
            ? member.OwnerFor(context.Call)
            : member.Member.OwnersOf(receiver)[0];
        var listener = (Listener)
            context.Attachments.BeginDecoding().ListenerOf(context.OnlyArgument);
        context.Attachments.EndDecoding();
        var source = new EventHub.Source((EventInfo)member.Member.In(owner), receiver);
        registrations.Add(source, listener);
        return Done();
    }

    /// <summary>Removes a callback or a sink from the events that it listens to.</summary>
    private ValueTask<Result> Unlisten(in CallContext context)
    {
        var value = context.OnlyArgument;
        Listener? listener = value.KindCase switch
        {
            Kind.Callback => callbacks.Find(value.Callback),
            Kind.Sink => subscriptions.Find(value.Sink) ?? registrations.FindSink(value.Sink),
            _ => throw Failures.Mismatch("a listener", WireValues.Describe(value)),
        };
        if (listener is Sink sink)
        {
            sink.Removed = true;
            sink.Subscription.Seal();
        }

        if (listener is not null)
        {
            registrations.Remove(listener);
        }

        return Done();
    }

    /// <summary>Opens a cursor over the target, and returns the cursor's handle.</summary>
    private ValueTask<Result> Iterate(in CallContext context)
    {
        var source = handles.Find(context.Call.Target);
        context.Attachments.EndDecoding();
        return Done(_caller.SendOwned(Cursor.Open(source, marshaller), context.Encoding));
    }

    /// <summary>Takes the next batch from a cursor.</summary>
    private ValueTask<Result> Next(in CallContext context)
    {
        var cursor =
            handles.Find(context.Call.Target) as Cursor
            ?? throw Failures.Invalid("The object is not a cursor.");
        var max =
            NumberCodecs.ToInteger(context.OnlyArgument) is { } count && count > 0
                ? int.CreateSaturating(count)
                : throw Failures.Mismatch(
                    "a positive count",
                    WireValues.Describe(context.OnlyArgument)
                );
        context.Attachments.EndDecoding();
        return cursor.Next(max, context.Encoding, context.Cancellation.Token);
    }

    /// <summary>Counts what the session holds, so that a client can check for leaks.</summary>
    private ValueTask<Result> Stats(in CallContext context)
    {
        static Entry Count(string name, int count) =>
            new()
            {
                Name = name,
                Value = new Value { Int32 = count },
            };

        context.Attachments.EndDecoding();
        Entry[] counts =
        [
            Count("handles", handles.Count),
            Count("callbacks", callbacks.Collect()),
            Count("subscriptions", subscriptions.Count),
        ];
        return Done(new Value { Record = new Record { Entries = { counts } } });
    }
}
