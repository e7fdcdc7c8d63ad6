using System.Reflection;

namespace Outrigger;

/// <summary>A plain struct, whose value is wholly its fields.</summary>
internal sealed class RecordCodec(Type type, ClassType declared, Library library) : ConvertibleCodec(type, library)
{
    // Made when first used, since a struct may hold an array of itself.
    private Literal? _literal;
    private Snapshot? _snapshot;

    public override string Expected => $"an object with the fields of {Ancestry.Spell(Type)}";

    /// <summary>The public property or field of this name that the type's objects have.</summary>
    public static MemberInfo? FindState(Type type, string name) => Ancestry.Classes(type)
        .SelectMany(owner => owner.GetMembers(BindingFlags.Public | BindingFlags.Instance | BindingFlags.DeclaredOnly))
        .FirstOrDefault(member => member.Name == name && member is FieldInfo or PropertyInfo);

    public static Type TypeOf(MemberInfo state) => (state as FieldInfo)?.FieldType ?? ((PropertyInfo)state).PropertyType;

    protected override object? Decode(Value value, Inbound inbound) => value.Record is { } record
        ? (_literal ??= new Literal(Type, declared, Library)).Create(record, inbound)
        : ConvertNatural(value, inbound);

    protected override Value Encode(object value, Outbound outbound) =>
        (_snapshot ??= new Snapshot(Type, declared.Fields.Select(field => FindState(Type, field.Name)).OfType<MemberInfo>(), Library))
            .Take(value, outbound);
}
