namespace Outrigger;

/// <summary>
/// Corrects a client's choice of overload. A client knows too little of generic arguments to tell
/// <c>Insert(T)</c> from <c>Insert(IEnumerable&lt;T&gt;)</c> for every handle, and the host knows each object's type.
/// </summary>
internal static class Overloads
{
    /// <summary>Whether each argument that is a handle is one that its parameter takes.</summary>
    public static bool TakesHandles(Plan plan, Call call, Session session)
    {
        for (var i = 0; i < call.Arguments.Count && i < plan.Parameters.Length; i++)
        {
            if (HandleIn(call.Arguments[i]) is { } handle && !plan.Parameters[i].Codec.Takes(session.Handles.Find(handle.Id)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The most exact overload that takes the handles and is otherwise the same, or else the client's choice.</summary>
    public static (BoundMember Member, Plan Plan) Correct(BoundMember chosen, Plan plan, Call call, object? receiver, Session session)
    {
        var (library, declared) = (session.Library, chosen.Declared);
        (BoundMember Member, Plan Plan) best = (chosen, plan);
        foreach (var index in library.Catalog.MembersOf(declared.Owner))
        {
            var other = library.Catalog.Member(index);
            if (call.Operation == Operation.Unspecified && other.Name == declared.Name && !other.Hidden
                && (other.Kind, other.Instance, other.ThreadSafe) == (declared.Kind, declared.Instance, declared.ThreadSafe)
                && (call.MemberArguments.Count == 0 || call.MemberArguments.Count == other.TypeParameters.Count)
                && TryPlan(library.Member(index), call, receiver, session) is { } candidate
                && DiffersOnlyInHandles(candidate, plan, call) && TakesHandles(candidate, call, session)
                && (best.Member == chosen || IsNarrower(candidate, best.Plan)))
            {
                best = (library.Member(index), candidate);
            }
        }

        return best;
    }

    private static Handle? HandleIn(Value value) => (value.Typed?.Value ?? value).Handle;

    private static Plan? TryPlan(BoundMember member, Call call, object? receiver, Session session)
    {
        try
        {
            return member.Declared.Signature.Parameters.Count == call.Arguments.Count ? member.PlanFor(call, receiver, session) : null;
        }
        catch (Refusal)
        {
            // Its constraints rule it out.
            return null;
        }
    }

    private static bool DiffersOnlyInHandles(Plan first, Plan second, Call call) => first.Parameters.Zip(second.Parameters, call.Arguments)
        .All(each => each.First.IsCell == each.Second.IsCell
            && (HandleIn(each.Third) is not null || each.First.Codec.Type == each.Second.Codec.Type));

    private static bool IsNarrower(Plan first, Plan second) =>
        first.Parameters.Zip(second.Parameters).All(each => each.Second.Codec.Type.IsAssignableFrom(each.First.Codec.Type));
}
