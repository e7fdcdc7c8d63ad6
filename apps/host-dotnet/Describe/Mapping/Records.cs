using System.Reflection;
using System.Runtime.CompilerServices;
using Outrigger.Describe.Filtering;
using Outrigger.Describe.Inspection;
using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>Decides which types a JavaScript object can stand for.</summary>
internal static class Records
{
    private static readonly ConditionalWeakTable<Type, MemberInfo[]?> Plain = [];

    // The compiler gives a record struct these methods. A struct that has no others still counts as
    // plain data.
    private static readonly HashSet<string> ValueMethods =
    [
        "Equals",
        "GetHashCode",
        "ToString",
        "Deconstruct",
    ];

    /// <summary>
    /// Returns the fields of a struct that is nothing but public, settable state, and otherwise
    /// null.
    /// </summary>
    public static MemberInfo[]? PlainFields(Type type, Filter filter) => Plain.GetValue(type, _ =>
        {
            MemberInfo[]? state = null;
            var reason = UnbindableException.ReasonOf(() =>
            {
                state = PlainState(type);
                var types = new TypeMapper(new TypeTable(), filter);
                Array.ForEach(state ?? [], member =>
                    types.Map(AnnotatedType.Of(member), Direction.Out)
                );
            });
            return reason is null ? state : null;
        });

    /// <summary>
    /// The entries of an object literal for a class, given its bound members and those that it
    /// inherits: what can be set, and what a constructor takes under the name of a property. Empty
    /// if no literal can make one.
    /// </summary>
    public static List<MemberInfo> LiteralEntries(Type type, IReadOnlyList<MemberInfo> members)
    {
        if (
            type.IsAbstract
            || type.AsInterface("System.Collections.IEnumerable") is not null
            || type.Extends("System.Exception")
            || type.Extends("System.EventArgs")
            || type.Extends("System.IO.Stream")
        )
        {
            return [];
        }

        var state = members
            .Where(member =>
                member is FieldInfo or PropertyInfo && member.IsPublic() && !member.IsStatic()
            )
            .DistinctBy(member => member.Name)
            .ToList();
        MemberInfo? Named(ParameterInfo parameter) =>
            state.Find(member =>
                member.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase)
            );
        var constructors = members
            .OfType<ConstructorInfo>()
            .Where(constructor => constructor.DeclaringType == type)
            .Select(constructor => constructor.GetParameters())
            .Where(parameters =>
                parameters.All(parameter =>
                    !parameter.ParameterType.IsByRef
                    && (parameter.IsOptional || Named(parameter) is not null)
                )
            )
            .ToList();
        var taken = constructors.SelectMany(parameters => parameters).Select(Named).ToHashSet();
        return constructors.Count > 0 || type.IsValueType
            ? state.FindAll(member =>
                Declarations.IsInitializable(member) || taken.Contains(member)
            )
            : [];
    }

    /// <summary>
    /// Returns a struct's fields if each is public and settable, and it has no other behaviour.
    /// </summary>
    private static MemberInfo[]? PlainState(Type type)
    {
        if (
            !type.IsValueType
            || type.IsEnum
            || type.IsByRefLike
            || CopiedTypes.IsCopied(type)
            || type.IsExplicitLayout
            || type.Has("InlineArrayAttribute")
            || type.GetInterfaces()
                .Any(interfaceType => interfaceType.Key() != "System.IEquatable`1")
        )
        {
            return null;
        }

        var members = Declarations
            .Of(type)
            .Where(member => member is not ConstructorInfo && !member.IsStatic())
            .ToList();
        var state = type.GetFields(Symbols.Declared)
            .Where(field => !field.IsStatic)
            .Select(field =>
                members.Find(member =>
                    member == field || $"<{member.Name}>k__BackingField" == field.Name
                )
            )
            .ToList();
        return
            state.Count > 0
            && state.TrueForAll(IsOpen)
            && members
                .Except(state)
                .All(member => member is MethodInfo && ValueMethods.Contains(member.Name))
            ? [.. state.OfType<MemberInfo>()]
            : null;
    }

    /// <summary>Whether a client can both read the member and give it a value.</summary>
    private static bool IsOpen(MemberInfo? member) =>
        member is not null
        && Declarations.IsInitializable(member)
        && (member is not PropertyInfo property || property.GetGetMethod() is not null);
}
