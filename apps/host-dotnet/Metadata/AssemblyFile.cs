using System.Reflection;
using System.Reflection.Metadata;
using System.Reflection.Metadata.Ecma335;
using System.Reflection.PortableExecutable;
using System.Runtime.Versioning;

namespace Outrigger.Metadata;

/// <summary>
/// What an assembly's headers say, read without resolving anything that it refers to.
/// </summary>
public sealed record AssemblyFile
{
    public required string Path { get; init; }
    public required Version Version { get; init; }
    public required (string Name, Version Version)[] References { get; init; }

    /// <summary>The native libraries that it calls or, if it is mixed-mode, is linked to.</summary>
    public required string[] NativeNames { get; init; }

    /// <summary>
    /// The libraries that Windows must find before it can load a mixed-mode assembly.
    /// </summary>
    public required string[] Imports { get; init; }

    public required bool MixedMode { get; init; }

    /// <summary>
    /// The one processor that it runs on, as in a runtime identifier, or null for any.
    /// </summary>
    public required string? Architecture { get; init; }

    public required FrameworkName? Target { get; init; }
    public required bool IsReference { get; init; }
    public required bool HasPublicTypes { get; init; }

    public string FileName => System.IO.Path.GetFileName(Path);

    public bool ForNetFramework =>
        Target is null
            ? References.Any(reference => reference.Name == "mscorlib")
                && References.All(reference => reference.Name != "System.Runtime")
            : Target.Identifier == ".NETFramework";

    /// <summary>Null if the file is not a .NET assembly.</summary>
    public static AssemblyFile? Read(string path)
    {
        try
        {
            using var image = new PEReader(File.OpenRead(path));
            return image.HasMetadata && image.GetMetadataReader() is { IsAssembly: true } metadata
                ? Read(path, image, metadata)
                : null;
        }
        catch (BadImageFormatException)
        {
            return null;
        }
    }

    private static AssemblyFile Read(string path, PEReader image, MetadataReader metadata)
    {
        var header = image.PEHeaders.CorHeader!;
        // A ReadyToRun image also lacks the IL-only flag, but has a native header.
        var precompiled = header.ManagedNativeHeaderDirectory.Size > 0;
        var mixedMode = !header.Flags.HasFlag(CorFlags.ILOnly) && !precompiled;
        var imports = mixedMode ? ImportsOf(image) : [];
        var modules = Enumerable
            .Range(1, metadata.GetTableRowCount(TableIndex.ModuleRef))
            .Select(row =>
                metadata.GetString(
                    metadata.GetModuleReference(MetadataTokens.ModuleReferenceHandle(row)).Name
                )
            );
        var attributes = metadata
            .GetAssemblyDefinition()
            .GetCustomAttributes()
            .Select(metadata.GetCustomAttribute)
            .ToLookup(attribute => NameOf(metadata, attribute));
        return new AssemblyFile
        {
            Path = path,
            Version = metadata.GetAssemblyDefinition().Version,
            References =
            [
                .. metadata
                    .AssemblyReferences.Select(metadata.GetAssemblyReference)
                    .Select(reference => (metadata.GetString(reference.Name), reference.Version)),
            ],
            NativeNames = [.. modules.Concat(imports).Where(name => name.Length > 0)],
            Imports = imports,
            MixedMode = mixedMode,
            Architecture = image.PEHeaders.CoffHeader.Machine switch
            {
                Machine.Amd64 => "x64",
                Machine.Arm64 => "arm64",
                Machine.I386
                    when mixedMode
                        || (header.Flags & (CorFlags.Requires32Bit | CorFlags.Prefers32Bit))
                            == CorFlags.Requires32Bit => "x86",
                _ => null,
            },
            Target = attributes["TargetFrameworkAttribute"]
                .Select(attribute => TargetOf(metadata, attribute))
                .FirstOrDefault(),
            IsReference = attributes.Contains("ReferenceAssemblyAttribute"),
            HasPublicTypes = metadata
                .TypeDefinitions.Select(metadata.GetTypeDefinition)
                .Any(type =>
                    (type.Attributes & TypeAttributes.VisibilityMask) == TypeAttributes.Public
                ),
        };
    }

    private static string NameOf(MetadataReader metadata, CustomAttribute attribute) =>
        attribute.Constructor.Kind == HandleKind.MemberReference
        && metadata.GetMemberReference((MemberReferenceHandle)attribute.Constructor).Parent
            is { Kind: HandleKind.TypeReference } type
            ? metadata.GetString(metadata.GetTypeReference((TypeReferenceHandle)type).Name)
            : "";

    private static FrameworkName? TargetOf(MetadataReader metadata, CustomAttribute attribute)
    {
        var value = metadata.GetBlobReader(attribute.Value);
        value.ReadUInt16();
        try
        {
            return new FrameworkName(value.ReadSerializedString() ?? "");
        }
        catch (ArgumentException)
        {
            // The runtime ignores this attribute, so a malformed one is no obstacle.
            return null;
        }
    }

    /// <summary>Reads the names of the DLLs in a PE file's import table.</summary>
    private static string[] ImportsOf(PEReader image)
    {
        const int EntrySize = 20;
        const int NameOffset = 12;
        var directory = image.PEHeaders.PEHeader!.ImportTableDirectory;
        var entries = image.GetSectionData(directory.RelativeVirtualAddress).GetReader();
        var names = new List<string>();
        for (
            var start = 0;
            start + EntrySize <= Math.Min(directory.Size, entries.Length);
            start += EntrySize
        )
        {
            entries.Offset = start + NameOffset;
            if (entries.ReadInt32() is not (> 0 and var address))
            {
                break;
            }

            var name = image.GetSectionData(address).GetReader();
            names.Add(name.ReadUTF8(Math.Max(0, name.IndexOf(0))));
        }

        return [.. names];
    }
}
