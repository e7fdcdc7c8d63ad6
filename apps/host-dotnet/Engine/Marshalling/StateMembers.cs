using System.Reflection;
using Outrigger.Engine.Values;

namespace Outrigger.Engine.Marshalling;

/// <summary>Looks up the public properties and fields that hold an object's state.</summary>
internal static class StateMembers
{
    private const BindingFlags OwnInstanceMembers =
        BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly;

    /// <summary>
    /// Returns the property or field of this name, from the type or its nearest base class.
    /// </summary>
    public static MemberInfo? Find(Type type, string name) =>
        RuntimeTypes
            .SelfAndBases(type)
            .SelectMany(owner => owner.GetMembers(OwnInstanceMembers))
            .FirstOrDefault(member => member.Name == name && member is FieldInfo or PropertyInfo);

    public static Type TypeOf(MemberInfo state) =>
        (state as FieldInfo)?.FieldType ?? ((PropertyInfo)state).PropertyType;
}
