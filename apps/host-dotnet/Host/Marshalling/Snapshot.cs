using System.Reflection;

namespace Outrigger;

/// <summary>Copies some of an object's properties and fields into a record.</summary>
internal sealed class Snapshot(Type type, IEnumerable<MemberInfo> state, Library library)
{
    private readonly uint _type = library.Types.IndexOf(type) ?? 0;
    private readonly string[] _names = [.. state.Select(member => member.Name)];
    private readonly Plan[] _getters = [.. state.Select(member => library.Plans.For(member, Operation.Get))];

    /// <summary>Of an event's arguments: what the contract lets a client read of them, and no more.</summary>
    public static Snapshot OfBound(Type type, Library library)
    {
        var state =
            from owner in Ancestry.Classes(type)
            let index = library.Types.IndexOf(owner)
            where index is not null
            from member in library.Catalog.MembersOf(index.Value)
            where library.Catalog.Member(member) is { Kind: MemberKind.Property, Instance: true, Hidden: false, WriteOnly: false }
            select library.Member(member).In(owner);
        return new Snapshot(library.Types.NearestBound(type), [.. state.DistinctBy(member => member.Name)], library);
    }

    public Value Take(object source, Outbound outbound)
    {
        outbound.Enter(_getters.Length);
        var record = new Record { Type = _type };
        for (var i = 0; i < _getters.Length; i++)
        {
            object? value;
            try
            {
                value = _getters[i].Invoke(source, []);
            }
            catch (Exception) when (source is EventArgs)
            {
                // Some event arguments have a property that throws in some states, as a failed operation's result does.
                continue;
            }

            record.Entries.Add(new Entry { Name = _names[i], Value = _getters[i].Result!.Write(value, outbound) });
        }

        outbound.Leave();
        return new Value { Record = record };
    }
}
