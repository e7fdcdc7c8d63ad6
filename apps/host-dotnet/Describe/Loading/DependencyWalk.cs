using Outrigger.Describe.Requests;
using Outrigger.Metadata;

namespace Outrigger.Describe.Loading;

/// <summary>
/// Follows references from some assemblies, to find which of the files near them they need.
/// </summary>
internal static class DependencyWalk
{
    /// <summary>
    /// Walks the references breadth first. A nearby file is needed only if it is newer than the
    /// framework's copy.
    /// </summary>
    public static DependenciesResponse Run(DependenciesRequest request)
    {
        var candidates = request.Candidates.ToLookup(
            path => Path.GetFileNameWithoutExtension(path),
            StringComparer.OrdinalIgnoreCase
        );
        var needed = request.Assemblies.Select(LoadableAssemblies.Require).ToList();
        var seen = needed
            .Select(file => Path.GetFileNameWithoutExtension(file.Path))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var missing = new List<MissingAssembly>();
        for (var index = 0; index < needed.Count; index++)
        {
            foreach (
                var (name, _) in needed[index]
                    .References.Where(reference => seen.Add(reference.Name))
            )
            {
                var local = candidates[name]
                    .Select(AssemblyFile.Read)
                    .FirstOrDefault(file => file is { IsReference: false });
                var shared = Frameworks.Find(Frameworks.Core, name) is { } path
                    ? AssemblyFile.Read(path)
                    : null;
                if (local is not null && (shared is null || local.Version > shared.Version))
                {
                    needed.Add(local);
                }
                else if (
                    shared is null
                    && Frameworks.Find(Frameworks.Web, name) is null
                    && !Frameworks.IsDesktop(name)
                )
                {
                    missing.Add(
                        new MissingAssembly(
                            name,
                            needed[index].FileName,
                            needed[index].ForNetFramework
                        )
                    );
                }
            }
        }

        var desktop = seen.Any(name => Frameworks.IsDesktop(name) && !candidates.Contains(name));
        missing.RemoveAll(assembly => desktop && Frameworks.ComesWithDesktop(assembly.Name));
        return new DependenciesResponse(
            [.. needed.Select(file => file.Path)],
            [.. needed.SelectMany(file => file.NativeNames).Distinct()],
            [.. missing],
            desktop && Frameworks.DirectoryOf(Frameworks.Desktop) is null,
            LoadableAssemblies.RuntimeOf(needed, request.Assemblies)
        );
    }
}
