namespace Outrigger.Describe.Mapping;

/// <summary>
/// A contract's types while it is being built. Equal types share an index, and void is index 0.
/// </summary>
internal sealed class TypeTable
{
    private readonly Dictionary<V1.Type, uint> structural = [];
    private readonly Dictionary<Type, uint> named = [];

    public TypeTable() => Add(V1.Primitive.Void);

    public List<V1.Type> Types { get; } = [];

    /// <summary>
    /// Classes and enumerations in order of first use. Their entries are empty until they are
    /// filled in.
    /// </summary>
    public List<(Type Definition, uint Index)> Named { get; } = [];

    public uint Add(V1.Primitive primitive) => Add(new V1.Type { Primitive = primitive });

    public uint Add(V1.Type type) =>
        structural.TryGetValue(type, out var index) ? index : structural[type] = Append(type);

    /// <summary>
    /// Returns the index of a class or an enumeration, and reserves an entry on first use.
    /// </summary>
    public uint IndexOf(Type definition)
    {
        if (!named.TryGetValue(definition, out var index))
        {
            named[definition] = index = Append(new V1.Type());
            Named.Add((definition, index));
        }

        return index;
    }

    private uint Append(V1.Type type)
    {
        Types.Add(type);
        return (uint)Types.Count - 1;
    }
}
