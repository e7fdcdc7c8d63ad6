using System.Reflection;

namespace Outrigger;

/// <summary>Makes an object from a record, as an object initializer would, with only what the contract lists.</summary>
internal sealed class Literal(Type type, ClassType declared, Library library)
{
    private readonly Dictionary<string, MemberInfo?> _state =
        declared.Fields.ToDictionary(field => field.Name, field => RecordCodec.FindState(type, field.Name));

    private readonly Plan[] _constructors = declared.Plain ? [] :
    [
        .. library.Catalog.MembersOf(library.Types.IndexOf(type)!.Value)
            .Where(index => library.Catalog.Member(index).Kind == MemberKind.Constructor)
            .Select(index => library.Plans.For(library.Member(index).In(type))),
    ];

    public object Create(Record record, Inbound inbound)
    {
        foreach (var entry in record.Entries)
        {
            if (_state.GetValueOrDefault(entry.Name) is null)
            {
                throw Failures.Mismatch($"only the fields of {Ancestry.Spell(type)}", $"one called '{entry.Name}'");
            }
        }

        inbound.Enter();
        var rest = record.Entries.ToList();
        var created = declared.Plain ? library.Codecs.For(type).Default! : Construct(rest, inbound);
        foreach (var entry in rest)
        {
            var setter = library.Plans.For(_state[entry.Name]!, Operation.Set);
            setter.Invoke(created, [setter.Parameters[0].Codec.Read(entry.Value, inbound)]);
        }

        inbound.Leave();
        return created;
    }

    private static bool Names(ParameterPlan parameter, Entry entry) =>
        entry.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase);

    private bool IsSettable(Entry entry) =>
        _state[entry.Name] is FieldInfo { IsInitOnly: false } or PropertyInfo { SetMethod.IsPublic: true };

    /// <summary>Calls the constructor that takes the most of the entries, and removes those.</summary>
    private object Construct(List<Entry> entries, Inbound inbound)
    {
        var constructor = _constructors
            .Where(plan => plan.Parameters.All(parameter => parameter.IsOptional || entries.Exists(entry => Names(parameter, entry))))
            .Where(plan => entries.TrueForAll(entry => IsSettable(entry) || plan.Parameters.Any(parameter => Names(parameter, entry))))
            .MaxBy(plan => entries.Count(entry => plan.Parameters.Any(parameter => Names(parameter, entry))))
            ?? throw NoConstructor(entries);
        var arguments = Array.ConvertAll(constructor.Parameters, parameter =>
            entries.Find(entry => Names(parameter, entry)) is { } entry ? parameter.Codec.Read(entry.Value, inbound) : parameter.Omitted());
        entries.RemoveAll(entry => constructor.Parameters.Any(parameter => Names(parameter, entry)));
        return constructor.Invoke(null, arguments)!;
    }

    private Refusal NoConstructor(List<Entry> entries) => Failures.Mismatch(
        $"the fields that a constructor of {Ancestry.Spell(type)} takes: "
            + string.Join(" or ", _constructors.Select(plan => $"({string.Join(", ", plan.Parameters.Select(each => each.Name))})")),
        $"({string.Join(", ", entries.Select(entry => entry.Name))})");
}
