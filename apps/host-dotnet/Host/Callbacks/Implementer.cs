using System.Reflection;
using System.Runtime.CompilerServices;

namespace Outrigger;

/// <summary>Makes the objects by which clients implement one interface or abstract class.</summary>
internal sealed class Implementer
{
    private static readonly ConditionalWeakTable<object, Callback> Owners = [];

    private readonly Type _type;
    private readonly Implementable _implementable;
    private readonly Plans _plans;
    private readonly Slot[] _slots;
    private readonly ConstructorInfo _constructor;

    public Implementer(Type type, Implementable implementable, Library library)
    {
        (_type, _implementable, _plans) = (type, implementable, library.Plans);
        var bound =
            from index in implementable.Members
            let member = library.Member(index)
            from owner in Ancestry.As(type, member.Owner)
            from slot in SlotsOf(member.In(owner), index)
            where slot.Method is { IsVirtual: true, IsFinal: false, IsAssembly: false }
            select slot;
        var methods = type.IsInterface
            ? type.GetInterfaces().Prepend(type).SelectMany(face => face.GetMethods())
            : type.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance);
        // What else is abstract, as an event's accessors are, does nothing.
        var others = methods.Where(method => method is { IsAbstract: true, IsStatic: false })
            .Select(method => new Slot(method, null, default));
        _slots = [.. bound.Concat(others).DistinctBy(slot => (slot.Method.DeclaringType, slot.Method.MetadataToken))];
        using (library.Loader.Context.EnterContextualReflection())
        {
            _constructor = Proxies.Define(type, Array.ConvertAll(_slots, slot => slot.Method));
        }
    }

    /// <summary>The callback that an object stands for, if the host made it.</summary>
    public static Callback? CallbackOf(object value) => Owners.TryGetValue(value, out var callback) ? callback : null;

    public object For(Implementation implementation, Inbound inbound)
    {
        var supplied = implementation.Members.ToHashSet();
        if (!supplied.IsSubsetOf(_implementable.Members) || !supplied.IsSupersetOf(_implementable.Required))
        {
            throw Failures.Mismatch($"an object with the members of {Ancestry.Spell(_type)}", "one with others");
        }

        var callback = inbound.CallbackOf(implementation.Callback);
        return callback.Face(_type, () =>
        {
            var overridden = Array.ConvertAll(_slots, slot => slot.Member is { } member && supplied.Contains(member));
            Func<int, Type[]?, object?[], object?> handler = (slot, types, arguments) =>
                Dispatch(overridden[slot] ? callback : null, _slots[slot], types, arguments);
            var created = _constructor.Invoke(BindingFlags.DoNotWrapExceptions, null, [handler, overridden], null);
            Owners.Add(created, callback);
            return created;
        });
    }

    private static IEnumerable<Slot> SlotsOf(MemberInfo member, uint index)
    {
        if (member is MethodInfo method)
        {
            yield return new Slot(method, index, Operation.Unspecified);
        }

        foreach (var accessor in (member as PropertyInfo)?.GetAccessors(nonPublic: true) ?? [])
        {
            yield return new Slot(accessor, index, accessor.ReturnType == typeof(void) ? Operation.Set : Operation.Get);
        }
    }

    private object? Dispatch(Callback? callback, Slot slot, Type[]? types, object?[] arguments)
    {
        var plan = _plans.For(types is null ? slot.Method : slot.Method.MakeGenericMethod(types));
        return callback is null ? plan.Nothing() : callback.Receive(plan, arguments, slot.Member ?? 0, slot.Operation);
    }

    private sealed record Slot(MethodInfo Method, uint? Member, Operation Operation);
}
