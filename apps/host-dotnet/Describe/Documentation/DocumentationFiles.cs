using System.Reflection.Metadata;
using System.Reflection.PortableExecutable;
using Outrigger.Describe.Loading;
using Outrigger.Describe.Requests;
using Outrigger.Metadata;

namespace Outrigger.Describe.Documentation;

/// <summary>Finds the file that documents a type.</summary>
internal sealed class DocumentationFiles(LibraryMetadata library, ContractRequest request)
{
    private readonly ILookup<string, string> byAssembly = request.Documentation.ToLookup(
        path => Path.GetFileNameWithoutExtension(path),
        StringComparer.OrdinalIgnoreCase
    );
    private readonly Dictionary<string, string> byFrameworkType = IndexTypes(
        Frameworks.ReferencePacks().Concat(request.ReferenceDirectories)
    );
    private readonly Dictionary<string, DocumentationFile> opened = [];

    public DocumentationFile? For(Type type)
    {
        var path = library.IsFramework(type)
            ? byFrameworkType.GetValueOrDefault(type.Key().Split('+')[0])
            : byAssembly[type.Assembly.GetName().Name!].FirstOrDefault();
        return path is null
            ? null
            : opened.GetValueOrDefault(path) ?? (opened[path] = new DocumentationFile(path));
    }

    // The framework has a documentation file for each reference assembly. Those divide the types
    // differently from the implementation assemblies, so the files are indexed by type.
    private static Dictionary<string, string> IndexTypes(IEnumerable<string> directories)
    {
        var index = new Dictionary<string, string>();
        foreach (
            var path in directories.SelectMany(directory =>
                Directory.GetFiles(directory, "*.xml").Order(StringComparer.Ordinal)
            )
        )
        {
            var assembly = Path.ChangeExtension(path, ".dll");
            if (!File.Exists(assembly))
            {
                continue;
            }

            using var image = new PEReader(File.OpenRead(assembly));
            var metadata = image.GetMetadataReader();
            foreach (var type in metadata.TypeDefinitions.Select(metadata.GetTypeDefinition))
            {
                index.TryAdd(
                    $"{metadata.GetString(type.Namespace)}.{metadata.GetString(type.Name)}",
                    path
                );
            }
        }

        return index;
    }
}
