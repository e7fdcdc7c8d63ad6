using System.Reflection;
using Outrigger.Engine.Values;
using Outrigger.V1;

namespace Outrigger.Engine.Marshalling;

/// <summary>Copies some of an object's properties and fields into a record.</summary>
internal sealed class Snapshot(Type type, IEnumerable<MemberInfo> state, Marshaller marshaller)
{
    private readonly uint _type = marshaller.Types.IndexOf(type) ?? 0;
    private readonly string[] _names = [.. state.Select(member => member.Name)];
    private readonly CallPlan[] _getters =
    [
        .. state.Select(member => marshaller.Plans.For(member, Operation.Get)),
    ];

    /// <summary>
    /// Returns the snapshot for an event's arguments. It copies only the properties that the
    /// contract lets a client read.
    /// </summary>
    public static Snapshot OfBound(Type type, Marshaller marshaller)
    {
        var state =
            from owner in RuntimeTypes.SelfAndBases(type)
            let index = marshaller.Types.IndexOf(owner)
            where index is not null
            from member in marshaller.Contract.MembersOf(index.Value)
            let declared = marshaller.Contract.Member(member)
            where declared is { Kind: MemberKind.Property, Instance: true }
            where declared is { Hidden: false, WriteOnly: false }
            select marshaller.Member(member).In(owner);
        return new Snapshot(
            marshaller.Types.NearestBound(type),
            [.. state.DistinctBy(member => member.Name)],
            marshaller
        );
    }

    public Value Take(object source, EncodeContext encoding)
    {
        encoding.Enter(_getters.Length);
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
                // Some event arguments have a property that throws in some states, as a failed
                // operation's result does.
                continue;
            }

            record.Entries.Add(
                new Entry { Name = _names[i], Value = _getters[i].Result!.Encode(value, encoding) }
            );
        }

        encoding.Leave();
        return new Value { Record = record };
    }
}
