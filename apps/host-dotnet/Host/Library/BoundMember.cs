using System.Collections.Concurrent;
using System.Reflection;
using Outrigger.Describe;

namespace Outrigger;

/// <summary>One member of the contract, as found in the loaded library, and the plans for calling it.</summary>
internal sealed class BoundMember
{
    private readonly Library _library;
    private readonly bool _generic;
    private readonly Plan?[] _plans = new Plan?[3];
    private ConcurrentDictionary<Type, Type[]>? _ownersByReceiver;
    private ConcurrentDictionary<Instantiation, Plan>? _instances;

    public BoundMember(Library library, Member declared)
    {
        _library = library;
        Declared = declared;
        Owner = library.Types.Named(declared.Owner);
        // Only a struct's default constructor has no symbol, and then the struct stands for it.
        Info = declared.Symbol.Length == 0 ? Owner : Symbols.Find(Owner, declared.Symbol) ?? throw Failures.Unavailable(
            $"{Owner.Assembly.ManifestModule.Name} has no {Owner.FullName}.{declared.Symbol}. It has changed: run `outrigger bind` again.");
        _generic = Owner.IsGenericTypeDefinition || Info is MethodInfo { IsGenericMethodDefinition: true };
    }

    public Member Declared { get; }

    /// <summary>Open, if it is generic.</summary>
    public Type Owner { get; }

    public MemberInfo Info { get; }

    /// <summary>The member as a closed form of its owner declares it.</summary>
    public MemberInfo In(Type owner) =>
        owner == Owner ? Info : Info is Type ? owner : owner.GetMemberWithSameMetadataDefinitionAs(Info);

    /// <summary>The closed forms of the owner that the receiver is; never none.</summary>
    public Type[] OwnersOf(object receiver)
    {
        var owners = (_ownersByReceiver ??= new()).GetOrAdd(
            receiver.GetType(), static (type, owner) => [.. Ancestry.As(type, owner)], Owner);
        // A COM object has interfaces that its type does not list.
        return owners.Length > 0 ? owners : Owner.IsInstanceOfType(receiver) ? [Owner] : throw WrongReceiver(receiver);
    }

    /// <summary>The closed owner of a static member or a constructor.</summary>
    public Type OwnerFor(Call call, Inference? inference = null) =>
        !Owner.IsGenericTypeDefinition ? Owner
        : call.ClassArguments.Count > 0 ? Generics.Close(Owner, [.. call.ClassArguments.Select(_library.Types.Resolve)])
        : inference is not null ? Generics.Close(Owner, inference.Solve(Owner.GetGenericArguments()))
        : throw Failures.Invalid($"{Ancestry.Spell(Owner)} needs its type arguments. Name them with $of(…).");

    /// <summary>The plan for a call, a get or a set.</summary>
    public Plan PlanFor(Call call, object? receiver, Session session)
    {
        if (!_generic)
        {
            return receiver is null || Owner.IsInstanceOfType(receiver)
                ? _plans[(int)call.Operation] ??= _library.Plans.For(Info, call.Operation)
                : throw WrongReceiver(receiver);
        }

        var owner = receiver is not null ? Choose(OwnersOf(receiver), call, session) : OwnerFor(call, Infer(call, session));
        var arguments = Info is not MethodInfo { IsGenericMethodDefinition: true } method ? []
            : call.MemberArguments.Count > 0 ? [.. call.MemberArguments.Select(_library.Types.Resolve)]
            : Infer(call, session)!.Solve(method.GetGenericArguments());
        return (_instances ??= new()).GetOrAdd(new(owner, arguments, call.Operation), static (key, self) => self.Instantiate(key), this);
    }

    private Plan Instantiate(Instantiation key) => _library.Plans.For(
        key.Arguments.Length > 0 ? Generics.Close((MethodInfo)In(key.Owner), key.Arguments) : In(key.Owner), key.Operation);

    private Inference? Infer(Call call, Session session)
    {
        if (Info is not MethodBase method)
        {
            return null;
        }

        var inference = new Inference(session);
        foreach (var (parameter, value) in method.GetParameters().Zip(call.Arguments))
        {
            inference.Learn(parameter.ParameterType, value);
        }

        return inference;
    }

    /// <summary>Of a generic interface that a class implements several times, the form that suits the arguments.</summary>
    private Type Choose(Type[] owners, Call call, Session session)
    {
        if (owners.Length == 1 || Infer(call, session)?.Solve(Owner.GetGenericArguments()) is not { } wanted)
        {
            return owners[0];
        }

        return owners.MaxBy(owner => owner.GenericTypeArguments.Zip(wanted)
            .Sum(pair => pair.First == pair.Second ? 2 : pair.First.IsAssignableFrom(pair.Second) ? 1 : 0))!;
    }

    private Refusal WrongReceiver(object receiver) =>
        Failures.Invalid($"The object is a {Ancestry.Spell(receiver.GetType())}, and the member belongs to {Ancestry.Spell(Owner)}.");

    private readonly record struct Instantiation(Type Owner, Type[] Arguments, Operation Operation)
    {
        public bool Equals(Instantiation other) =>
            Owner == other.Owner && Operation == other.Operation && Arguments.AsSpan().SequenceEqual(other.Arguments);

        public override int GetHashCode() => HashCode.Combine(Owner, Operation, Arguments.FirstOrDefault());
    }
}
