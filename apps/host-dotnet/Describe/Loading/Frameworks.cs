using System.Runtime.InteropServices;
using System.Text.RegularExpressions;

namespace Outrigger.Describe.Loading;

/// <summary>
/// The shared frameworks that this process runs on. Libraries are described against their
/// implementation, not their reference assemblies, so that symbols name the assemblies that a host
/// will see.
/// </summary>
internal static partial class Frameworks
{
    public const string Core = "Microsoft.NETCore.App";
    public const string Web = "Microsoft.AspNetCore.App";
    public const string Desktop = "Microsoft.WindowsDesktop.App";

    private static readonly string CoreDirectory = Path.TrimEndingDirectorySeparator(
        RuntimeEnvironment.GetRuntimeDirectory()
    );
    private static readonly string Root = Path.GetFullPath(
        Path.Combine(CoreDirectory, "..", "..", "..")
    );

    /// <summary>
    /// The folder of an installed framework of this major version, if there is one.
    /// </summary>
    public static string? DirectoryOf(string framework) =>
        framework == Core ? CoreDirectory : Newest(Path.Combine(Root, "shared", framework));

    /// <summary>
    /// The folders of the SDK's reference packs, which hold the frameworks' documentation.
    /// </summary>
    public static IEnumerable<string> ReferencePacks() =>
        new[] { Core, Web, Desktop }
            .Select(framework => Newest(Path.Combine(Root, "packs", $"{framework}.Ref")))
            .OfType<string>()
            .Select(pack => Path.Combine(pack, "ref", $"net{Environment.Version.Major}.0"))
            .Where(Directory.Exists);

    public static string? Find(string framework, string assembly) =>
        DirectoryOf(framework) is { } directory
        && Path.Combine(directory, $"{assembly}.dll") is var path
        && File.Exists(path)
            ? path
            : null;

    /// <summary>
    /// Whether the assembly is part of Windows Desktop. That framework is installed only on
    /// Windows, so its assemblies are recognized by name.
    /// </summary>
    public static bool IsDesktop(string assembly) => DesktopAssembly().IsMatch(assembly);

    /// <summary>
    /// Whether Windows Desktop includes the assembly, although other applications need a package
    /// for it.
    /// </summary>
    public static bool ComesWithDesktop(string assembly) => DesktopCompanion().IsMatch(assembly);

    private static string? Newest(string directory) =>
        Directory.Exists(directory)
            ? Directory.GetDirectories(directory, $"{Environment.Version.Major}.*").MaxBy(VersionOf)
            : null;

    private static Version? VersionOf(string directory) =>
        Version.TryParse(Path.GetFileName(directory).Split('-')[0], out var version)
            ? version
            : null;

    [GeneratedRegex(
        """
            ^( System\.(Windows\.(Forms | Controls | Input | Presentation).* | Xaml | Printing)
             | Presentation(Core | Framework.* | UI) | Windows(Base | FormsIntegration)
             | UIAutomation.* | ReachFramework | Accessibility
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DesktopAssembly();

    [GeneratedRegex(
        """
            ^( Microsoft\.Win32\.(SystemEvents | Registry\.AccessControl)
             | System\.(
                 CodeDom | Configuration\.ConfigurationManager | Diagnostics\.PerformanceCounter
               | DirectoryServices | Drawing\.Common | IO\.Packaging | Private\.Windows\..*
               | Resources\.Extensions | Security\.(Cryptography\.ProtectedData | Permissions)
               | Windows\.Extensions)
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex DesktopCompanion();
}
