using System.Reflection;

namespace Outrigger.Describe.Loading;

/// <summary>
/// Finds an assembly by its simple name: in the library's folder, then in the frameworks.
/// </summary>
internal sealed class LibraryResolver : MetadataAssemblyResolver
{
    private readonly Dictionary<string, (string Path, bool Shared)> files = new(
        StringComparer.OrdinalIgnoreCase
    );

    public LibraryResolver(string directory, IEnumerable<string> referenceDirectories)
    {
        Add(directory, shared: false);
        // Windows Desktop comes before the core framework, which has empty stand-ins for some of
        // its assemblies.
        var shared = referenceDirectories.Concat(
            new[] { Frameworks.Desktop, Frameworks.Core, Frameworks.Web }.Select(
                Frameworks.DirectoryOf
            )
        );
        foreach (var folder in shared.OfType<string>())
        {
            Add(folder, shared: true);
        }
    }

    public IEnumerable<string> Names => files.Keys.Order(StringComparer.Ordinal);

    public string? PathOf(string name) => files.TryGetValue(name, out var file) ? file.Path : null;

    public bool IsShared(string name) => files.TryGetValue(name, out var file) && file.Shared;

    public override Assembly Resolve(MetadataLoadContext context, AssemblyName assemblyName) =>
        PathOf(assemblyName.Name!) is { } path
            ? context.LoadFromAssemblyPath(path)
            : throw new FileNotFoundException(null, assemblyName.Name);

    private void Add(string directory, bool shared)
    {
        foreach (
            var path in Directory
                .GetFiles(directory, "*.dll")
                .Concat(Directory.GetFiles(directory, "*.exe"))
        )
        {
            files.TryAdd(Path.GetFileNameWithoutExtension(path), (path, shared));
        }
    }
}
