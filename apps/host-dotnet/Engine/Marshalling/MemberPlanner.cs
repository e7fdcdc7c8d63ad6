using System.Collections.Concurrent;
using System.Reflection;
using Outrigger.Engine.Library;
using Outrigger.Engine.Objects;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Chooses the plan for each call of one member. A generic member has a plan for each set of type
/// arguments, which the client names or the host infers.
/// </summary>
internal sealed class MemberPlanner(BoundMember member, TypeMap types, CallPlans plans)
{
    private readonly bool _generic =
        member.Owner.IsGenericTypeDefinition
        || member.Info is MethodInfo { IsGenericMethodDefinition: true };

    // The plans of a member that is not generic, by operation: call, get and set.
    private readonly CallPlan?[] _plans = new CallPlan?[3];
    private ConcurrentDictionary<Instantiation, CallPlan>? _instances;

    public BoundMember Member => member;

    public Member Declared { get; } = member.Declared;

    private Type Owner { get; } = member.Owner;

    /// <summary>Returns the constructed owner of a static member or a constructor.</summary>
    public Type OwnerFor(Call call, TypeInference? inference = null)
    {
        if (!Owner.IsGenericTypeDefinition)
        {
            return Owner;
        }

        if (call.ClassArguments.Count > 0)
        {
            return Generics.Close(Owner, [.. call.ClassArguments.Select(types.Resolve)]);
        }

        if (inference is null)
        {
            throw Failures.Invalid(
                $"{RuntimeTypes.DisplayName(Owner)} needs its type arguments. Name them with $of(…)."
            );
        }

        return Generics.Close(Owner, inference.Solve(Owner.GetGenericArguments()));
    }

    /// <summary>Returns the plan for a call, a get or a set.</summary>
    public CallPlan PlanFor(Call call, object? receiver, HandleTable handles)
    {
        if (_generic)
        {
            return GenericPlanFor(call, receiver, handles);
        }

        if (receiver is not null && !Owner.IsInstanceOfType(receiver))
        {
            throw member.WrongReceiver(receiver);
        }

        return _plans[(int)call.Operation] ??= plans.For(member.Info, call.Operation);
    }

    /// <summary>
    /// Scores a type argument: an exact match is better than a base type, which is better than
    /// none.
    /// </summary>
    private static int ScoreMatch((Type Offered, Type Wanted) pair)
    {
        if (pair.Offered == pair.Wanted)
        {
            return 2;
        }

        return pair.Offered.IsAssignableFrom(pair.Wanted) ? 1 : 0;
    }

    private CallPlan GenericPlanFor(Call call, object? receiver, HandleTable handles)
    {
        var owner = receiver is not null
            ? ChooseOwner(member.OwnersOf(receiver), call, handles)
            : OwnerFor(call, Infer(call, handles));
        var key = new Instantiation(owner, MethodArgumentsFor(call, handles), call.Operation);
        _instances ??= new();
        return _instances.GetOrAdd(key, static (key, self) => self.Instantiate(key), this);
    }

    private Type[] MethodArgumentsFor(Call call, HandleTable handles)
    {
        if (member.Info is not MethodInfo { IsGenericMethodDefinition: true } method)
        {
            return [];
        }

        return call.MemberArguments.Count > 0
            ? [.. call.MemberArguments.Select(types.Resolve)]
            : Infer(call, handles)!.Solve(method.GetGenericArguments());
    }

    private CallPlan Instantiate(Instantiation key)
    {
        var inOwner = member.In(key.Owner);
        var constructed =
            key.Arguments.Length > 0 ? Generics.Close((MethodInfo)inOwner, key.Arguments) : inOwner;
        return plans.For(constructed, key.Operation);
    }

    /// <summary>Collects what the call's arguments say about the type parameters.</summary>
    private TypeInference? Infer(Call call, HandleTable handles)
    {
        if (member.Info is not MethodBase method)
        {
            return null;
        }

        var inference = new TypeInference(handles, types);
        foreach (var (parameter, value) in method.GetParameters().Zip(call.Arguments))
        {
            inference.Learn(parameter.ParameterType, value);
        }

        return inference;
    }

    /// <summary>
    /// A class may implement a generic interface several times. This picks the form that best fits
    /// the arguments.
    /// </summary>
    private Type ChooseOwner(Type[] owners, Call call, HandleTable handles)
    {
        if (
            owners.Length == 1
            || Infer(call, handles)?.Solve(Owner.GetGenericArguments()) is not { } wanted
        )
        {
            return owners[0];
        }

        return owners.MaxBy(owner => owner.GenericTypeArguments.Zip(wanted).Sum(ScoreMatch))!;
    }

    /// <summary>
    /// The key of a generic member's plan. Its type arguments are compared one by one.
    /// </summary>
    private readonly record struct Instantiation(Type Owner, Type[] Arguments, Operation Operation)
    {
        public bool Equals(Instantiation other) =>
            Owner == other.Owner
            && Operation == other.Operation
            && Arguments.AsSpan().SequenceEqual(other.Arguments);

        public override int GetHashCode() =>
            HashCode.Combine(Owner, Operation, Arguments.FirstOrDefault());
    }
}
