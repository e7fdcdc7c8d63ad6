using Outrigger.Engine.Library;

namespace Outrigger.Engine.Marshalling;

/// <summary>
/// The codecs and call plans of one library, with the contract that they follow. It holds nothing
/// of any client, so all sessions share it.
/// </summary>
internal sealed class Marshaller(LoadedLibrary library, ICodecSource codecs)
{
    private readonly MemberPlanner?[] _planners = new MemberPlanner?[library.Contract.MemberCount];

    public ContractIndex Contract { get; } = library.Contract;

    public TypeMap Types { get; } = library.Types;

    public ICodecSource Codecs { get; } = codecs;

    public CallPlans Plans { get; } = new(codecs);

    public BoundMember Member(uint index) => library.Member(index);

    /// <summary>
    /// Returns the planner of a member. The index must be one that the contract has.
    /// </summary>
    public MemberPlanner Planner(uint index) =>
        _planners[index] ??= new MemberPlanner(library.Member(index), Types, Plans);
}
