using System.Reflection;
using System.Runtime.CompilerServices;
using Outrigger.Engine.Library;
using Outrigger.Engine.Marshalling;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Callbacks;

/// <summary>
/// Makes the objects through which clients implement one interface or abstract class.
/// </summary>
internal sealed class ImplementationFactory
{
    private static readonly ConditionalWeakTable<object, Callback> Owners = [];

    private readonly Type _type;
    private readonly Implementable _implementable;
    private readonly CallPlans _plans;
    private readonly Slot[] _slots;
    private readonly ConstructorInfo _constructor;

    public ImplementationFactory(
        Type type,
        Implementable implementable,
        LoadedLibrary library,
        CallPlans plans
    )
    {
        _type = type;
        _implementable = implementable;
        _plans = plans;
        var bound =
            from index in implementable.Members
            let member = library.Member(index)
            from owner in RuntimeTypes.AncestorsOf(type, member.Owner)
            from slot in SlotsOf(member.In(owner), index)
            where slot.Method is { IsVirtual: true, IsFinal: false, IsAssembly: false }
            select slot;
        var methods = type.IsInterface
            ? type.GetInterfaces()
                .Prepend(type)
                .SelectMany(interfaceType => interfaceType.GetMethods())
            : type.GetMethods(BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance);
        // Any other abstract method, such as an event's accessor, is implemented to do nothing.
        var others = methods
            .Where(method => method is { IsAbstract: true, IsStatic: false })
            .Select(method => new Slot(method, null, default));
        _slots =
        [
            .. bound
                .Concat(others)
                .DistinctBy(slot => (slot.Method.DeclaringType, slot.Method.MetadataToken)),
        ];
        using (library.Loader.Context.EnterReflectionScope())
        {
            _constructor = ProxyTypes.Define(type, Array.ConvertAll(_slots, slot => slot.Method));
        }
    }

    /// <summary>The callback that an object stands for, if the host made it.</summary>
    public static Callback? CallbackOf(object value) =>
        Owners.TryGetValue(value, out var callback) ? callback : null;

    /// <summary>
    /// Returns the object for a client's implementation, after checking which members it supplies.
    /// </summary>
    public object Create(Implementation implementation, CallbackTable callbacks, Scope scope)
    {
        var supplied = implementation.Members.ToHashSet();
        if (
            !supplied.IsSubsetOf(_implementable.Members)
            || !supplied.IsSupersetOf(_implementable.Required)
        )
        {
            throw Failures.Mismatch(
                $"an object with the members of {RuntimeTypes.DisplayName(_type)}",
                "one with others"
            );
        }

        var callback = callbacks.Lend(implementation.Callback, scope);
        return callback.Facade(_type, () =>
        {
            var overridden = Array.ConvertAll(_slots, slot =>
                slot.Member is { } member && supplied.Contains(member)
            );
            Func<int, Type[]?, object?[], object?> handler = (slot, types, arguments) =>
                Dispatch(overridden[slot] ? callback : null, _slots[slot], types, arguments);
            var created = _constructor.Invoke(
                BindingFlags.DoNotWrapExceptions,
                null,
                [handler, overridden],
                null
            );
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
            yield return new Slot(
                accessor,
                index,
                accessor.ReturnType == typeof(void) ? Operation.Set : Operation.Get
            );
        }
    }

    /// <summary>
    /// Handles a call of an emitted method. The callback is null if the client does not supply that
    /// member.
    /// </summary>
    private object? Dispatch(Callback? callback, Slot slot, Type[]? types, object?[] arguments)
    {
        var plan = _plans.For(types is null ? slot.Method : slot.Method.MakeGenericMethod(types));
        return callback is null
            ? plan.EmptyResult()
            : callback.Receive(plan, arguments, slot.Member ?? 0, slot.Operation);
    }

    /// <summary>
    /// A method that the emitted class overrides, and the contract's member for it, if there is
    /// one.
    /// </summary>
    private sealed record Slot(MethodInfo Method, uint? Member, Operation Operation);
}
