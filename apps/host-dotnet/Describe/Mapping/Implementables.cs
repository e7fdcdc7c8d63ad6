using System.Reflection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>
/// Decides which interfaces and abstract classes a JavaScript object can implement.
/// </summary>
internal static class Implementables
{
    /// <summary>
    /// Null if the type is of another kind, or demands something that a client could not supply.
    /// </summary>
    public static V1.Implementable? Of(Type type, Func<MemberInfo, uint?> indexOf)
    {
        if (
            !type.IsInterface
            && !(
                type is { IsAbstract: true, IsSealed: false }
                && HasOpenConstructor(type)
                && !type.Extends("System.IO.Stream")
            )
        )
        {
            return null;
        }

        var result = new V1.Implementable();
        var seen = new HashSet<string>();
        var owners = type.IsInterface
            ? type.GetInterfaces().Prepend(type)
            : type.SelfAndBases().Where(owner => owner.BaseType is not null);
        foreach (var owner in owners)
        {
            foreach (
                var method in owner
                    .GetMethods(Symbols.Declared)
                    .Where(method => method.IsVirtual && seen.Add(SlotOf(method)))
            )
            {
                var member = MemberOf(method);
                if (method.IsFinal || member is EventInfo)
                {
                    continue;
                }

                if (indexOf(member) is { } index)
                {
                    Add(result, index, method.IsAbstract);
                }
                else if (method.IsAbstract)
                {
                    return null;
                }
            }
        }

        return result.Members.Count > 0 || type.IsInterface ? result : null;
    }

    private static void Add(V1.Implementable result, uint index, bool required)
    {
        if (!result.Members.Contains(index))
        {
            result.Members.Add(index);
        }

        if (required && !result.Required.Contains(index))
        {
            result.Required.Add(index);
        }
    }

    /// <summary>Whether a derived class can call a constructor that has no parameters.</summary>
    private static bool HasOpenConstructor(Type type) =>
        type.GetConstructors(Symbols.Declared)
            .Any(constructor =>
                (constructor.IsPublic || constructor.IsFamily || constructor.IsFamilyOrAssembly)
                && constructor.GetParameters().Length == 0
            );

    // An override has the same slot as the method that it overrides. Interfaces override nothing,
    // so each of their methods has its own.
    private static string SlotOf(MethodInfo method) =>
        $"{(method.DeclaringType!.IsInterface ? method.DeclaringType : null)} "
        + $"{method.Name}`{method.GetGenericArguments().Length}"
        + $"({string.Join(',', method.GetParameters().Select(parameter => parameter.ParameterType))})";

    /// <summary>
    /// The declaration, in the generic definition, that this method is or is an accessor of.
    /// </summary>
    private static MemberInfo MemberOf(MethodInfo method)
    {
        var members = method.DeclaringType!.Definition().GetMembers(Symbols.Declared);
        bool Same(MemberInfo? other) => other?.MetadataToken == method.MetadataToken;
        return Array.Find(members, member => member switch
            {
                PropertyInfo property => (Same(property.GetMethod) || Same(property.SetMethod))
                    && property.GetIndexParameters().Length == 0,
                EventInfo handler => Same(handler.AddMethod) || Same(handler.RemoveMethod),
                _ => false,
            }) ?? members.First(Same);
    }
}
