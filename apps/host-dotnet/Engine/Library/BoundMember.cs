using System.Collections.Concurrent;
using System.Reflection;
using Outrigger.Engine.Values;
using Outrigger.Metadata;
using Outrigger.V1;

namespace Outrigger.Engine.Library;

/// <summary>One member of the contract, as found by reflection in the loaded library.</summary>
internal sealed class BoundMember
{
    private ConcurrentDictionary<Type, Type[]>? _ownersByReceiver;

    public BoundMember(TypeMap types, Member declared)
    {
        Declared = declared;
        Owner = types.Named(declared.Owner);

        // Only a struct's default constructor has no symbol, and then the struct stands for it.
        var info = declared.Symbol.Length == 0 ? Owner : Symbols.Find(Owner, declared.Symbol);
        Info = info
            ?? throw Failures.Unavailable(
                $"{Owner.Assembly.ManifestModule.Name} has no {Owner.FullName}.{declared.Symbol}. "
                    + "It has changed: run `outrigger bind` again."
            );
    }

    public Member Declared { get; }

    /// <summary>
    /// The type that declares the member. A generic type has no type arguments here.
    /// </summary>
    public Type Owner { get; }

    public MemberInfo Info { get; }

    /// <summary>Returns the member as a constructed form of its owner declares it.</summary>
    public MemberInfo In(Type owner)
    {
        if (owner == Owner)
        {
            return Info;
        }

        return Info is Type ? owner : owner.GetMemberWithSameMetadataDefinitionAs(Info);
    }

    /// <summary>
    /// Returns the constructed forms of the owner that the receiver has. It throws if there is
    /// none.
    /// </summary>
    public Type[] OwnersOf(object receiver)
    {
        _ownersByReceiver ??= new();
        var owners = _ownersByReceiver.GetOrAdd(
            receiver.GetType(),
            static (type, owner) => [.. RuntimeTypes.AncestorsOf(type, owner)],
            Owner
        );
        if (owners.Length > 0)
        {
            return owners;
        }

        // A COM object has interfaces that its type does not list.
        return Owner.IsInstanceOfType(receiver) ? [Owner] : throw WrongReceiver(receiver);
    }

    public FailureException WrongReceiver(object receiver) =>
        Failures.Invalid(
            $"The object is a {RuntimeTypes.DisplayName(receiver.GetType())}, "
                + $"and the member belongs to {RuntimeTypes.DisplayName(Owner)}."
        );
}
