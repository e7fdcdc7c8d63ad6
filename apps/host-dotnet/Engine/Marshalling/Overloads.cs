using Outrigger.Engine.Objects;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Corrects a client's choice of overload. A client knows too little of generic arguments to tell
/// <c>Insert(T)</c> from <c>Insert(IEnumerable&lt;T&gt;)</c> for every handle, and the host knows
/// each object's type.
/// </summary>
internal static class Overloads
{
    /// <summary>Whether each argument that is a handle is one that its parameter takes.</summary>
    public static bool AcceptsHandles(CallPlan plan, Call call, HandleTable handles)
    {
        for (var i = 0; i < call.Arguments.Count && i < plan.Parameters.Length; i++)
        {
            if (
                HandleIn(call.Arguments[i]) is { } handle
                && !plan.Parameters[i].Codec.Accepts(handles.Find(handle.Id))
            )
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// Returns the most specific overload that accepts the handles and is otherwise the same. If
    /// there is none, it returns the client's choice.
    /// </summary>
    public static (MemberPlanner Member, CallPlan Plan) Correct(
        Marshaller marshaller,
        MemberPlanner chosen,
        CallPlan plan,
        Call call,
        object? receiver,
        HandleTable handles
    )
    {
        (MemberPlanner Member, CallPlan Plan) best = (chosen, plan);
        foreach (var index in marshaller.Contract.MembersOf(chosen.Declared.Owner))
        {
            if (!IsAlternative(marshaller.Contract.Member(index), chosen.Declared, call))
            {
                continue;
            }

            var other = marshaller.Planner(index);
            if (
                TryPlan(other, call, receiver, handles) is { } candidate
                && DiffersOnlyInHandles(candidate, plan, call)
                && AcceptsHandles(candidate, call, handles)
                && (best.Member == chosen || IsNarrower(candidate, best.Plan))
            )
            {
                best = (other, candidate);
            }
        }

        return best;
    }

    /// <summary>
    /// Whether another member is an overload that the same call could have meant.
    /// </summary>
    private static bool IsAlternative(Member other, Member chosen, Call call) =>
        call.Operation == Operation.Unspecified
        && other.Name == chosen.Name
        && !other.Hidden
        && other.Kind == chosen.Kind
        && other.Instance == chosen.Instance
        && other.ThreadSafe == chosen.ThreadSafe
        && (
            call.MemberArguments.Count == 0
            || call.MemberArguments.Count == other.TypeParameters.Count
        );

    private static Handle? HandleIn(Value value) => (value.Typed?.Value ?? value).Handle;

    private static CallPlan? TryPlan(
        MemberPlanner member,
        Call call,
        object? receiver,
        HandleTable handles
    )
    {
        try
        {
            return member.Declared.Signature.Parameters.Count == call.Arguments.Count
                ? member.PlanFor(call, receiver, handles)
                : null;
        }
        catch (FailureException)
        {
            // The overload's generic constraints rule it out.
            return null;
        }
    }

    /// <summary>
    /// Whether two overloads agree on every parameter that is not given a handle.
    /// </summary>
    private static bool DiffersOnlyInHandles(CallPlan first, CallPlan second, Call call) =>
        first
            .Parameters.Zip(second.Parameters, call.Arguments)
            .All(each =>
                each.First.IsCell == each.Second.IsCell
                && (
                    HandleIn(each.Third) is not null
                    || each.First.Codec.Type == each.Second.Codec.Type
                )
            );

    /// <summary>
    /// Whether each parameter of the first is at least as specific as that of the second.
    /// </summary>
    private static bool IsNarrower(CallPlan first, CallPlan second) =>
        first
            .Parameters.Zip(second.Parameters)
            .All(each => each.Second.Codec.Type.IsAssignableFrom(each.First.Codec.Type));
}
