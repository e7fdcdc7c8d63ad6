using System.Runtime.InteropServices;

namespace Outrigger.Metadata;

/// <summary>
/// Explains, before the runtime fails with a bare error code, why this process cannot load a
/// library.
/// </summary>
public static class LoadAdvice
{
    private static readonly string[] CppRuntimes =
    [
        "vcruntime",
        "msvcp",
        "msvcr",
        "concrt",
        "vcomp",
        "mfc",
        "ucrtbase",
        "api-ms-win-crt",
    ];

    /// <summary>The cause and the remedy, or null if nothing is known to be wrong.</summary>
    public static string? Check(string directory, IEnumerable<string> assemblies)
    {
        var bound = assemblies.ToHashSet(StringComparer.OrdinalIgnoreCase);
        return Directory
            .GetFiles(directory)
            .Order(StringComparer.Ordinal)
            .Where(path => Path.GetExtension(path) is ".dll" or ".exe")
            .Select(AssemblyFile.Read)
            .OfType<AssemblyFile>()
            .Where(file => file.MixedMode || bound.Contains(file.FileName))
            .Select(file =>
                CheckPlatform(file) ?? CheckProcessor(file) ?? CheckImports(file, directory)
            )
            .FirstOrDefault(advice => advice is not null);
    }

    private static string? CheckPlatform(AssemblyFile file) =>
        file switch
        {
            { MixedMode: false } => null,
            { ForNetFramework: true } =>
                $"{file.FileName} is a mixed-mode (C++/CLI) assembly built only for .NET "
                    + $"Framework, which .NET {Environment.Version.Major} cannot load. "
                    + "Use a build made with /clr:netcore.",
            _ when !OperatingSystem.IsWindows() =>
                $"{file.FileName} is a mixed-mode (C++/CLI) assembly, which only Windows can load. "
                    + "Run the Windows host under Wine, with launch({ command: ['wine'] }), "
                    + "or connect to a host on Windows.",
            _ => null,
        };

    private static string? CheckProcessor(AssemblyFile file)
    {
        var own = RuntimeInformation.ProcessArchitecture.ToString().ToLowerInvariant();
        return file.Architecture is { } needed && needed != own
            ? $"{file.FileName} is built for {Bitness(needed)}, and this host for {Bitness(own)}. "
                + $"Launch it with runtime: 'win-{needed}', or bind a build for {own}."
            : null;
    }

    private static string Bitness(string architecture) =>
        $"{architecture} ({(architecture is "x86" or "arm" ? 32 : 64)}-bit)";

    /// <summary>
    /// Returns advice about the first DLL that the assembly imports and that is missing.
    /// </summary>
    private static string? CheckImports(AssemblyFile file, string directory) =>
        file.Imports.FirstOrDefault(name =>
            !File.Exists(Path.Combine(directory, name)) && !IsInstalled(name)
        ) switch
        {
            null => null,
            var name when name.Equals("ijwhost.dll", StringComparison.OrdinalIgnoreCase) =>
                $"{file.FileName} needs ijwhost.dll beside it, which starts a C++/CLI assembly. "
                    + "Copy it from the output of the assembly's build, and bind again.",
            var name when IsCppRuntime(name) =>
                $"{file.FileName} needs {name}, part of the Visual C++ runtime, which is not installed. "
                    + $"Install the Visual C++ Redistributable for {file.Architecture}, "
                    + $"or put {name} beside the assembly and bind again. "
                    + "A debug build needs the debug runtime, which comes only with Visual Studio.",
            var name => $"{file.FileName} needs {name}, which was not found. "
                + "Put it beside the assembly and bind again, or add its folder to PATH.",
        };

    private static bool IsCppRuntime(string name) =>
        CppRuntimes.Any(prefix => name.StartsWith(prefix, StringComparison.OrdinalIgnoreCase));

    // The handle is kept, since the assembly is about to load the same library.
    private static bool IsInstalled(string name) => NativeLibrary.TryLoad(name, out _);
}
