using Outrigger.Metadata;

namespace Outrigger.Describe.Mapping;

/// <summary>
/// Lists what a caller may pass in place of a handle, such as an array for a list.
/// </summary>
internal static class Conversions
{
    private static readonly HashSet<string> Lists =
    [
        "IEnumerable",
        "ICollection",
        "IList",
        "IReadOnlyCollection",
        "IReadOnlyList",
        "ISet",
        "IReadOnlySet",
        "List",
        "HashSet",
        "SortedSet",
        "LinkedList",
        "Queue",
        "Stack",
        "ArrayList",
        "Collection",
        "ReadOnlyCollection",
        "ObservableCollection",
        "ImmutableArray",
    ];

    private static readonly HashSet<string> Maps =
    [
        "IDictionary",
        "IReadOnlyDictionary",
        "Dictionary",
        "SortedDictionary",
        "ConcurrentDictionary",
        "Hashtable",
    ];

    /// <summary>
    /// Maps a type to a choice between itself, which is always first, and its alternatives.
    /// </summary>
    public static uint Widen(ITypeMapper types, AnnotatedType use)
    {
        uint[] alternatives = [types.MapClass(use), .. AlternativesTo(types, use).Distinct()];
        return alternatives.Length == 1
            ? alternatives[0]
            : types.Table.Add(
                new V1.Type { Choice = new V1.ChoiceType { Alternatives = { alternatives } } }
            );
    }

    private static IEnumerable<uint> AlternativesTo(ITypeMapper types, AnnotatedType use)
    {
        var table = types.Table;
        var collection =
            use.Type.Namespace?.StartsWith("System.Collections", StringComparison.Ordinal) == true
                ? use.Type.BareName()
                : "";
        uint Argument(AnnotatedType[] arguments, int index) =>
            arguments.Length > 0
                ? types.Map(arguments[index], Direction.In)
                : table.Add(V1.Primitive.Any);
        uint Map(AnnotatedType[] arguments) =>
            table.Add(
                new V1.Type
                {
                    Map = new V1.MapType
                    {
                        Key = Argument(arguments, 0),
                        Value = Argument(arguments, 1),
                    },
                }
            );

        return use.Type.Key() switch
        {
            "System.IO.Stream" =>
            [
                types.Sequence(table.Add(V1.Primitive.Uint8)),
                table.Add(V1.Primitive.Stream),
            ],
            "System.IProgress`1" =>
            [
                table.Add(
                    new V1.Type
                    {
                        Function = new V1.Signature
                        {
                            Parameters =
                            {
                                new V1.Parameter
                                {
                                    Name = "value",
                                    Type = types.Map(use.Arguments[0], Direction.Out),
                                },
                            },
                        },
                    }
                ),
            ],
            "System.Collections.Generic.IEnumerable`1"
                when use.Arguments[0].Type.Key() == "System.Collections.Generic.KeyValuePair`2" =>
            [
                types.Sequence(Argument(use.Arguments, 0)),
                Map(use.Arguments[0].Arguments),
            ],
            _ when Lists.Contains(collection) => [types.Sequence(Argument(use.Arguments, 0))],
            _ when Maps.Contains(collection) => [Map(use.Arguments)],
            _ => ImplicitSources.Of(use, types),
        };
    }
}
