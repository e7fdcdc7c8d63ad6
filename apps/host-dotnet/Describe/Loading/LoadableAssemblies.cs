using Outrigger.Describe.Requests;
using Outrigger.Metadata;

namespace Outrigger.Describe.Loading;

/// <summary>Checks at bind time that a host will be able to load an assembly.</summary>
internal static class LoadableAssemblies
{
    /// <summary>
    /// Reads the assembly's headers, or throws with the reason why no host could load it.
    /// </summary>
    public static AssemblyFile Require(string path)
    {
        var name = Path.GetFileName(path);
        var file = AssemblyFile.Read(path)
            ?? throw new DescribeException(
                IsNative(path)
                    ? $"{name} is a native library, not a .NET assembly. "
                        + "Bind it from its header, with --header and --library."
                    : $"{name} is not a .NET assembly: it has no readable metadata. "
                        + "Name the .dll that the .NET build made."
            );
        if (file.IsReference)
        {
            throw new DescribeException(
                $"{name} is a reference assembly, which holds no code. "
                    + "Bind the one in the package's lib or runtimes folder, or in the build's output."
            );
        }

        var newest = file
            .References.Where(reference => reference.Name == "System.Runtime")
            .Select(reference => reference.Version.Major)
            .Append(file.Target is { Identifier: ".NETCoreApp" } core ? core.Version.Major : 0)
            .Max();
        if (newest > Environment.Version.Major)
        {
            throw new DescribeException(
                $"{name} targets .NET {newest}, and the host runs .NET "
                    + $"{Environment.Version.Major}. Use a build for "
                    + $"net{Environment.Version.Major}.0 or earlier, or for .NET Standard."
            );
        }

        var canRun =
            file.Target?.Identifier
                is null
                    or ".NETCoreApp"
                    or ".NETStandard"
                    or ".NETFramework"
                    or ".NETPortable";
        return canRun
            ? file
            : throw new DescribeException(
                $"{name} targets {file.Target!.FullName}, which the host cannot run. "
                    + "Use a build for .NET or .NET Standard."
            );
    }

    /// <summary>
    /// Returns the only runtime identifier that can load these files, or an empty string if they do
    /// not need a particular one.
    /// </summary>
    public static string RuntimeOf(List<AssemblyFile> files, IEnumerable<string> bound) =>
        (
            files.Find(file => file.MixedMode)
            ?? files.Find(file =>
                file.Architecture == "x86" && bound.Select(Path.GetFileName).Contains(file.FileName)
            )
        )
            is { } tied
            ? $"win-{tied.Architecture}"
            : "";

    /// <summary>
    /// Whether the file starts as an ELF, a Mach-O or a native Windows library does.
    /// </summary>
    private static bool IsNative(string path)
    {
        var bytes = File.ReadAllBytes(path);
        // A damaged assembly starts as a native DLL does, but still has the entry point of a
        // managed one.
        return bytes is [0x7F, (byte)'E', (byte)'L', (byte)'F', ..] or [0xCF, 0xFA, 0xED, 0xFE, ..]
            || (bytes is [(byte)'M', (byte)'Z', ..] && bytes.AsSpan().IndexOf("BSJB"u8) < 0);
    }
}
