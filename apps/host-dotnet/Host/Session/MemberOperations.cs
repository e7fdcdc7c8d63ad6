using System.Reflection;

namespace Outrigger;

/// <summary>Performs each <see cref="Operation"/>, on a thread that may run library code.</summary>
internal static class MemberOperations
{
    public static ValueTask<Result> Perform(in Exchange exchange) => exchange.Call.Operation switch
    {
        Operation.Unspecified or Operation.Get or Operation.Set => CallMember(exchange),
        Operation.Apply => Apply(exchange),
        Operation.Dispose => Dispose(exchange.Session, exchange.Session.Handles.Remove(exchange.Call.Target), exchange.Delivery),
        Operation.Listen => Listen(exchange),
        Operation.Unlisten => Unlisten(exchange),
        Operation.Iterate => Iterate(exchange),
        Operation.Next => Next(exchange),
        Operation.Stats => Stats(exchange),
        var other => throw Failures.Invalid($"The .NET host has no operation {other}."),
    };

    private static ValueTask<Result> Done(Value? value = null) => new(new Result { Value = value });

    /// <summary>The call's member, if the contract lets a client do this with it.</summary>
    private static BoundMember MemberOf(in Exchange exchange)
    {
        var (index, operation) = (exchange.Call.Member, exchange.Call.Operation);
        var member = exchange.Library.Catalog.Member(index);
        var allowed = !member.Hidden && operation switch
        {
            Operation.Get => member is { Kind: MemberKind.Property, WriteOnly: false },
            Operation.Set => member is { Kind: MemberKind.Property, ReadOnly: false },
            Operation.Listen => member.Kind == MemberKind.Event,
            _ => member.Kind is MemberKind.Unspecified or MemberKind.Constructor,
        };
        return allowed ? exchange.Library.Member(index) : throw Failures.Invalid($"{member.Name} does not allow this operation.");
    }

    private static ValueTask<Result> CallMember(in Exchange exchange)
    {
        var member = MemberOf(exchange);
        var receiver = member.Declared.Instance ? Receiver(exchange) : null;
        var plan = member.PlanFor(exchange.Call, receiver, exchange.Session);
        if (!Overloads.TakesHandles(plan, exchange.Call, exchange.Session))
        {
            (member, plan) = Overloads.Correct(member, plan, exchange.Call, receiver, exchange.Session);
        }

        return FunctionCall.Run(exchange, plan, receiver, member.Declared);
    }

    private static object Receiver(in Exchange exchange) =>
        exchange.Target is not Cursor and var target ? target : throw Failures.Invalid("A cursor has no members.");

    private static ValueTask<Result> Apply(in Exchange exchange) =>
        exchange.Target is var function && exchange.Library.Types.IsCallable(function)
            ? FunctionCall.Run(exchange, exchange.Library.Plans.OfDelegate(function.GetType()), function, member: null)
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
                session.Listenings.EndFor(target);
            }

            await disposal.ConfigureAwait(false);
        }

        return new Result();
    }

    private static ValueTask<Result> Listen(in Exchange exchange)
    {
        var member = MemberOf(exchange);
        var receiver = member.Declared.Instance ? Receiver(exchange) : null;
        var owner = receiver is null ? member.OwnerFor(exchange.Call) : member.OwnersOf(receiver)[0];
        var listener = exchange.Delivery.Open().ListenerOf(exchange.OnlyArgument);
        exchange.Delivery.Close();
        exchange.Session.Listenings.Add(new EventHub.Source((EventInfo)member.In(owner), receiver), listener);
        return Done();
    }

    private static ValueTask<Result> Unlisten(in Exchange exchange)
    {
        var (session, value) = (exchange.Session, exchange.OnlyArgument);
        Listener? listener = value.KindCase switch
        {
            Kind.Callback => session.Callbacks.Find(value.Callback),
            Kind.Sink => session.Subscriptions.Find(value.Sink) ?? session.Listenings.FindSink(value.Sink),
            _ => throw Failures.Mismatch("a listener", Codec.Show(value)),
        };
        if (listener is Sink sink)
        {
            sink.Forgotten = true;
            sink.Subscription.Seal();
        }

        if (listener is not null)
        {
            session.Listenings.Remove(listener);
        }

        return Done();
    }

    private static ValueTask<Result> Iterate(in Exchange exchange)
    {
        var source = exchange.Target;
        exchange.Delivery.Close();
        return Done(FunctionCall.SendOwned(Cursor.Open(source, exchange.Library), exchange.Outbound));
    }

    private static ValueTask<Result> Next(in Exchange exchange)
    {
        var cursor = exchange.Target as Cursor ?? throw Failures.Invalid("The object is not a cursor.");
        var most = Numbers.ToWhole(exchange.OnlyArgument) is { } count && count > 0
            ? int.CreateSaturating(count)
            : throw Failures.Mismatch("a positive count", Codec.Show(exchange.OnlyArgument));
        exchange.Delivery.Close();
        return cursor.Next(most, exchange.Outbound, exchange.Runner.Token);
    }

    private static ValueTask<Result> Stats(in Exchange exchange)
    {
        static Entry Count(string name, int count) => new() { Name = name, Value = new Value { Int32 = count } };

        var session = exchange.Session;
        exchange.Delivery.Close();
        Entry[] counts =
        [
            Count("handles", session.Handles.Count),
            Count("callbacks", session.Callbacks.Collect()),
            Count("subscriptions", session.Subscriptions.Count),
        ];
        return Done(new Value { Record = new Record { Entries = { counts } } });
    }
}
