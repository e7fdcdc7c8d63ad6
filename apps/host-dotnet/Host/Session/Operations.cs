using System.Reflection;

namespace Outrigger;

/// <summary>Performs each <see cref="Operation"/>, on a thread that may run library code.</summary>
internal static class Operations
{
    public static ValueTask<Result> Perform(in CallContext context) => context.Call.Operation switch
    {
        Operation.Unspecified or Operation.Get or Operation.Set => CallMember(context),
        Operation.Apply => Apply(context),
        Operation.Dispose => Dispose(context.Session, context.Session.Handles.Remove(context.Call.Target), context.Delivery),
        Operation.Listen => Listen(context),
        Operation.Unlisten => Unlisten(context),
        Operation.Iterate => Iterate(context),
        Operation.Next => Next(context),
        Operation.Stats => Stats(context),
        var other => throw Failures.Invalid($"The .NET host has no operation {other}."),
    };

    private static ValueTask<Result> Done(Value? value = null) => new(new Result { Value = value });

    /// <summary>The call's member, if the contract lets a client do this with it.</summary>
    private static BoundMember MemberOf(in CallContext context)
    {
        var (index, operation) = (context.Call.Member, context.Call.Operation);
        var member = context.Library.Catalog.Member(index);
        var allowed = !member.Hidden && operation switch
        {
            Operation.Get => member is { Kind: MemberKind.Property, WriteOnly: false },
            Operation.Set => member is { Kind: MemberKind.Property, ReadOnly: false },
            Operation.Listen => member.Kind == MemberKind.Event,
            _ => member.Kind is MemberKind.Unspecified or MemberKind.Constructor,
        };
        return allowed ? context.Library.Member(index) : throw Failures.Invalid($"{member.Name} does not allow this operation.");
    }

    private static ValueTask<Result> CallMember(in CallContext context)
    {
        var member = MemberOf(context);
        var receiver = member.Declared.Instance ? Receiver(context) : null;
        var plan = member.PlanFor(context.Call, receiver, context.Session);
        return MemberCall.Run(context, plan, receiver, member.Declared.Kind == MemberKind.Constructor);
    }

    private static object Receiver(in CallContext context) =>
        context.Target is not Cursor and var target ? target : throw Failures.Invalid("A cursor has no members.");

    private static ValueTask<Result> Apply(in CallContext context) =>
        context.Target is Delegate function && context.Library.Types.ClassOf(function.GetType()) is { Invoke: not 0 }
            ? MemberCall.Run(context, context.Library.Plans.OfDelegate(function.GetType()), function, constructs: false)
            : throw Failures.Invalid("The object is not a function that the contract lists.");

    private static async ValueTask<Result> Dispose(Session session, object? target, Delivery delivery)
    {
        delivery.Close();
        if (target is not null)
        {
            Task disposal;
            try
            {
                disposal = Disposal.Start(target);
            }
            finally
            {
                // Afterwards, so that what disposing raises is delivered.
                session.Listeners.EndFor(target);
            }

            await disposal.ConfigureAwait(false);
        }

        return new Result();
    }

    private static ValueTask<Result> Listen(in CallContext context)
    {
        var member = MemberOf(context);
        var receiver = member.Declared.Instance ? Receiver(context) : null;
        var owner = receiver is null ? member.OwnerFor(context.Call) : member.OwnersOf(receiver)[0];
        var listener = context.Delivery.Open().RecipientOf(context.OnlyArgument);
        context.Delivery.Close();
        context.Session.Listeners.Add(new Hooks.Source((EventInfo)member.In(owner), receiver), listener);
        return Done();
    }

    private static ValueTask<Result> Unlisten(in CallContext context)
    {
        var (session, value) = (context.Session, context.OnlyArgument);
        Recipient? listener = value.KindCase switch
        {
            Kind.Callback => session.Callbacks.Find(value.Callback),
            Kind.Sink => session.Subscriptions.Find(value.Sink) ?? session.Listeners.FindSink(value.Sink),
            _ => throw Failures.Mismatch("a listener", Codec.Show(value)),
        };
        if (listener is Subscription subscription)
        {
            subscription.Forgotten = true;
            subscription.Queue.Seal();
        }

        if (listener is not null)
        {
            session.Listeners.Remove(listener);
        }

        return Done();
    }

    private static ValueTask<Result> Iterate(in CallContext context)
    {
        var source = context.Target;
        context.Delivery.Close();
        return Done(MemberCall.SendOwned(Cursor.Open(source, context.Library), context.Outbound));
    }

    private static ValueTask<Result> Next(in CallContext context)
    {
        var cursor = context.Target as Cursor ?? throw Failures.Invalid("The object is not a cursor.");
        var most = Numbers.ToWhole(context.OnlyArgument) is { } count && count > 0
            ? int.CreateSaturating(count)
            : throw Failures.Mismatch("a positive count", Codec.Show(context.OnlyArgument));
        context.Delivery.Close();
        return cursor.Next(most, context.Outbound, context.Runner.Token);
    }

    private static ValueTask<Result> Stats(in CallContext context)
    {
        static Entry Count(string name, int count) => new() { Name = name, Value = new Value { Int32 = count } };

        var session = context.Session;
        context.Delivery.Close();
        Entry[] counts =
        [
            Count("handles", session.Handles.Count),
            Count("callbacks", session.Callbacks.Collect()),
            Count("subscriptions", session.Subscriptions.Count),
        ];
        return Done(new Value { Record = new Record { Entries = { counts } } });
    }
}
