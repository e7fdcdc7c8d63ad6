namespace Outrigger;

/// <summary>The loaded library and its contract. All clients share it.</summary>
internal sealed class Library
{
    private readonly BoundMember?[] _members;

    public Library(Catalog catalog, Settings settings)
    {
        var dotnet = catalog.Dotnet
            ?? throw new StartupException($"The contract {catalog.Name} is not for a .NET library. Serve it with the native host.");
        Catalog = catalog;
        Loader = new Loader(dotnet, Path.GetFullPath(settings.Library ?? dotnet.Directory, settings.Directory));
        Types = new Types(catalog, Loader);
        Codecs = new Codecs(this);
        Plans = new Plans(Codecs);
        _members = new BoundMember?[catalog.MemberCount];
    }

    public Catalog Catalog { get; }

    public Loader Loader { get; }

    public Types Types { get; }

    public Codecs Codecs { get; }

    public Plans Plans { get; }

    public EventHub EventHub { get; } = new();

    public BoundMember Member(uint index)
    {
        var declared = Catalog.Member(index);
        return _members[index] ??= new BoundMember(this, declared);
    }
}
