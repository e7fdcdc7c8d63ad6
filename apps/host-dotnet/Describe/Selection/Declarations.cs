using System.Buffers;
using System.Reflection;

namespace Outrigger.Describe.Selection;

/// <summary>The members of a type as its author wrote them, without what a compiler added.</summary>
internal static class Declarations
{
    private static readonly SearchValues<char> Unspeakable = SearchValues.Create("<?$~!{");

    /// <summary>A compiler's own type, or C++/CLI's stand-in for a native one.</summary>
    public static bool IsInternal(Type type) =>
        IsUnspeakable(type.Key()) || type.Has("NativeCppClassAttribute") || (type.DeclaringType is { } outer && IsInternal(outer));

    /// <summary>Public members and, for an abstract class, the protected ones that an implementation may supply.</summary>
    public static IEnumerable<MemberInfo> Of(Type type)
    {
        // A class whose base is in a missing assembly still has members, to be listed as skipped.
        var isDelegate = false;
        UnbindableException.ReasonOf(() => isDelegate = type.IsDelegate());
        if (isDelegate)
        {
            return [];
        }

        var members = type.GetMembers(Symbols.Declared);
        // An indexer has no counterpart in JavaScript, so its accessors are bound as methods.
        var accessors = members.OfType<PropertyInfo>().Where(property => !IsIndexer(property)).SelectMany(property => property.GetAccessors(true))
            .Concat(members.OfType<EventInfo>().SelectMany(handler => new[] { handler.AddMethod, handler.RemoveMethod, handler.RaiseMethod }))
            .ToHashSet();
        return members.Where(member => !IsUnspeakable(member.Name) && member switch
        {
            Type => false,
            FieldInfo field => field is { IsPublic: true, IsSpecialName: false },
            ConstructorInfo constructor => constructor is { IsPublic: true, IsStatic: false },
            MethodInfo method when accessors.Contains(method) => false,
            PropertyInfo property when IsIndexer(property) => false,
            _ => member.IsPublic() || (type.IsAbstract && IsProtectedVirtual(member)),
        });
    }

    /// <summary>A property whose signature cannot be read counts as plain, and is then skipped with its reason.</summary>
    public static bool IsIndexer(PropertyInfo property)
    {
        var indexed = false;
        UnbindableException.ReasonOf(() => indexed = property.GetIndexParameters().Length > 0);
        return indexed;
    }

    /// <summary>C++/CLI turns a destructor into <c>Dispose()</c>, which calls a <c>~Class</c> method that it keeps private.</summary>
    public static bool IsDestructor(MemberInfo member) =>
        member is MethodInfo { Name: "Dispose" } && member.DeclaringType!.GetMethods(Symbols.Declared).Any(method => method.Name.StartsWith('~'));

    private static bool IsProtectedVirtual(MemberInfo member) =>
        member.Accessor() is { IsVirtual: true, IsFinal: false } method && (method.IsFamily || method.IsFamilyOrAssembly)
        && member is not EventInfo && member.Name != "Finalize" && !member.Has("CompilerGeneratedAttribute");

    private static bool IsUnspeakable(string name) => name.AsSpan().ContainsAny(Unspeakable);
}
