using Outrigger.Engine.Configuration;
using Outrigger.Engine.Diagnostics;

namespace Outrigger.Engine.Library;

/// <summary>
/// The library's assemblies, and the way from its contract to their types and members.
/// </summary>
internal sealed class LoadedLibrary
{
    private readonly BoundMember?[] _members;

    public LoadedLibrary(ContractIndex contract, Settings settings)
    {
        var dotnet = contract.Dotnet
            ?? throw new StartupException(
                $"The contract {contract.Name} is not for a .NET library. Serve it with the native host."
            );
        var folder = Path.GetFullPath(settings.Library ?? dotnet.Directory, settings.Directory);
        Contract = contract;
        Loader = new Loader(dotnet, folder);
        Types = new TypeMap(contract, Loader);
        _members = new BoundMember?[contract.MemberCount];
    }

    public ContractIndex Contract { get; }

    public Loader Loader { get; }

    public TypeMap Types { get; }

    /// <summary>
    /// Returns the member at an index of the contract. It is looked up when first used.
    /// </summary>
    public BoundMember Member(uint index)
    {
        var declared = Contract.Member(index);
        return _members[index] ??= new BoundMember(Types, declared);
    }
}
