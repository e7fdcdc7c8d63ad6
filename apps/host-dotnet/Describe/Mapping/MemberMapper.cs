using System.Reflection;
using Outrigger.Describe.Inspection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>Maps one member, or throws <see cref="UnbindableException"/>.</summary>
internal sealed class MemberMapper(TypeMapper types)
{
    private readonly SignatureMapper signatures = new(types);

    /// <summary>The type that an extension method extends; null for any other method.</summary>
    public static Type? ExtendedBy(MethodInfo method)
    {
        if (
            !method.IsStatic
            || !method.Has("ExtensionAttribute")
            || method.GetParameters() is not [var first, ..]
        )
        {
            return null;
        }

        var type =
            first.ParameterType.IsByRef && first.IsIn
                ? first.ParameterType.GetElementType()!
                : first.ParameterType;
        return type.IsGenericParameter
            ? type.GetGenericParameterConstraints()
                .FirstOrDefault(constraint => !constraint.IsGenericParameter)
                ?? type.BaseType
            : type;
    }

    public V1.Member Map(MemberInfo member)
    {
        var owner = member.DeclaringType!;
        Require(member, owner);
        var mapped = new V1.Member
        {
            Owner = types.Named(owner),
            Name = member.BoundName(),
            Symbol = Symbols.Of(member),
            Instance = member is not ConstructorInfo && !member.IsStatic(),
            Hidden = !member.IsPublic(),
            Deprecated = member.Has("ObsoleteAttribute"),
        };
        switch (member)
        {
            case ConstructorInfo constructor:
                mapped.Kind = V1.MemberKind.Constructor;
                mapped.Signature = signatures.OfMethod(constructor);
                mapped.Signature.Result = types.MapClass(AnnotatedType.Plain(owner));
                break;
            case MethodInfo method:
                MapMethod(method, mapped);
                break;
            case EventInfo:
                mapped.Kind = V1.MemberKind.Event;
                mapped.Signature = signatures.OfDelegate(AnnotatedType.Of(member), Direction.In);
                break;
            default:
                MapProperty(member, mapped);
                break;
        }

        return mapped;
    }

    /// <summary>Throws if the member is of a kind that a client could never call.</summary>
    private void Require(MemberInfo member, Type owner)
    {
        var needsObject = member is ConstructorInfo || !member.IsStatic();
        var reason = member switch
        {
            ConstructorInfo when owner.IsAbstract => "its class is abstract",
            _ when member.Accessor() is { IsStatic: true, IsVirtual: true } =>
                "it is a static virtual member of an interface",
            _ when member.Has("UnmanagedCallersOnlyAttribute") => "only native code may call it",
            _ when needsObject && CopiedTypes.IsCopied(owner) =>
                "its type travels as a value, which has no members",
            _ when needsObject && owner.IsByRefLike =>
                "its type is a ref struct, which cannot outlive a call",
            MethodInfo when needsObject && Records.PlainFields(owner, types.Filter) is not null =>
                "its struct travels as a plain object, which has no methods",
            _ => null,
        };
        if (reason is not null)
        {
            throw new UnbindableException(reason);
        }
    }

    private void MapMethod(MethodInfo method, V1.Member mapped)
    {
        mapped.Signature = signatures.OfMethod(method);
        mapped.TypeParameters.Add(method.GetGenericArguments().Select(parameter => parameter.Name));
        if (method.IsVirtual && method.DeclaringType!.IsAbstract)
        {
            SetInbound(mapped, signatures.ResultOf(method, [], Direction.In));
        }

        if (ExtendedBy(method) is { } receiver && HasHandles(receiver))
        {
            mapped.Extends = types.Named(receiver.Definition());
        }
    }

    private void MapProperty(MemberInfo member, V1.Member mapped)
    {
        var use = AnnotatedType.Of(member);
        mapped.Kind = V1.MemberKind.Property;
        mapped.Signature = new V1.Signature { Result = types.Map(use, Direction.Out) };
        if (member is PropertyInfo property)
        {
            var setter = property.GetSetMethod(nonPublic: mapped.Hidden);
            mapped.ReadOnly =
                setter is null || Modifiers.Of(setter.ReturnParameter).Has("IsExternalInit");
            mapped.WriteOnly = property.GetGetMethod(nonPublic: mapped.Hidden) is null;
            use = use.OrNullIf(setter?.GetParameters()[0].Has("AllowNullAttribute") == true);
        }
        else
        {
            mapped.ReadOnly = !Declarations.IsInitializable(member);
        }

        if (!mapped.ReadOnly || member.DeclaringType!.IsAbstract)
        {
            SetInbound(mapped, types.Map(use, Direction.In));
        }
    }

    /// <summary>
    /// Records the type that a client must supply, if it differs from the type that the client
    /// gets.
    /// </summary>
    private static void SetInbound(V1.Member mapped, uint type) =>
        mapped.SetterType = type == mapped.Signature.Result ? 0 : type;

    /// <summary>
    /// An extension method is offered on handles, which values that are copied do not have.
    /// </summary>
    private bool HasHandles(Type type) =>
        !(
            type is { HasElementType: true } or { IsEnum: true }
            || type.IsDelegate()
            || CopiedTypes.IsCopied(type)
            || types.Filter.ReasonToReject(type.Definition()) is not null
            || Records.PlainFields(type.Definition(), types.Filter) is not null
        );
}
