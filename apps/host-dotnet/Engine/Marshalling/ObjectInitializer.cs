using System.Reflection;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// Makes an object from a record, as a C# object initializer would. It uses only the constructors
/// and members that the contract lists.
/// </summary>
internal sealed class ObjectInitializer(Type type, ClassType declared, Marshaller marshaller)
{
    private readonly Dictionary<string, MemberInfo?> _state = declared.Fields.ToDictionary(
        field => field.Name,
        field => StateMembers.Find(type, field.Name)
    );

    private readonly CallPlan[] _constructors = declared.Plain
        ? []
        :
        [
            .. marshaller
                .Contract.MembersOf(marshaller.Types.IndexOf(type)!.Value)
                .Where(index => marshaller.Contract.Member(index).Kind == MemberKind.Constructor)
                .Select(index => marshaller.Plans.For(marshaller.Member(index).In(type))),
        ];

    public object Create(Record record, DecodeContext decoding)
    {
        foreach (var entry in record.Entries)
        {
            if (_state.GetValueOrDefault(entry.Name) is null)
            {
                throw Failures.Mismatch(
                    $"only the fields of {RuntimeTypes.DisplayName(type)}",
                    $"one called '{entry.Name}'"
                );
            }
        }

        decoding.Enter();
        var rest = record.Entries.ToList();
        var created = declared.Plain
            ? marshaller.Codecs.For(type).Default!
            : Construct(rest, decoding);
        foreach (var entry in rest)
        {
            var setter = marshaller.Plans.For(_state[entry.Name]!, Operation.Set);
            setter.Invoke(created, [setter.Parameters[0].Codec.Decode(entry.Value, decoding)]);
        }

        decoding.Leave();
        return created;
    }

    private static bool HasSameName(ParameterPlan parameter, Entry entry) =>
        entry.Name.Equals(parameter.Name, StringComparison.OrdinalIgnoreCase);

    private bool IsSettable(Entry entry) =>
        _state[entry.Name]
            is FieldInfo { IsInitOnly: false }
                or PropertyInfo { SetMethod.IsPublic: true };

    /// <summary>
    /// Calls the constructor that takes the most entries, and removes those from the list.
    /// </summary>
    private object Construct(List<Entry> entries, DecodeContext decoding)
    {
        var constructor = _constructors
            .Where(plan =>
                plan.Parameters.All(parameter =>
                    parameter.IsOptional || entries.Exists(entry => HasSameName(parameter, entry))
                )
            )
            .Where(plan =>
                entries.TrueForAll(entry =>
                    IsSettable(entry)
                    || plan.Parameters.Any(parameter => HasSameName(parameter, entry))
                )
            )
            .MaxBy(plan =>
                entries.Count(entry =>
                    plan.Parameters.Any(parameter => HasSameName(parameter, entry))
                )
            )
            ?? throw NoConstructor(entries);
        var arguments = Array.ConvertAll(constructor.Parameters, parameter =>
            entries.Find(entry => HasSameName(parameter, entry)) is { } entry
                ? parameter.Codec.Decode(entry.Value, decoding)
                : parameter.Omitted()
        );
        entries.RemoveAll(entry =>
            constructor.Parameters.Any(parameter => HasSameName(parameter, entry))
        );
        return constructor.Invoke(null, arguments)!;
    }

    private FailureException NoConstructor(List<Entry> entries) =>
        Failures.Mismatch(
            $"the fields that a constructor of {RuntimeTypes.DisplayName(type)} takes: "
                + string.Join(
                    " or ",
                    _constructors.Select(plan =>
                        $"({string.Join(", ", plan.Parameters.Select(each => each.Name))})"
                    )
                ),
            $"({string.Join(", ", entries.Select(entry => entry.Name))})"
        );
}
