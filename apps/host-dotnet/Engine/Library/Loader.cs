using System.Runtime.CompilerServices;
using Outrigger.Engine.Diagnostics;
using Outrigger.Engine.Platform;
using Outrigger.Metadata;
using Outrigger.V1;

namespace Outrigger.Engine.Library;

/// <summary>
/// Loads the library's assemblies when the host starts, and explains why if one cannot be loaded.
/// </summary>
internal sealed class Loader
{
    private readonly DotnetLibrary _library;
    private readonly string _folder;

    public Loader(DotnetLibrary library, string folder)
    {
        _library = library;
        _folder = folder;
        if (library.MixedMode && FindAdvice() is { } advice)
        {
            throw new StartupException(advice);
        }

        Context = new LibraryLoadContext(folder, library.MixedMode);
        foreach (var file in library.Assemblies)
        {
            Load(Path.Combine(folder, file));
        }
    }

    public LibraryLoadContext Context { get; }

    /// <summary>Returns the type that a <c>ClassType.symbol</c> names.</summary>
    public Type Find(string symbol)
    {
        var comma = symbol.LastIndexOf(", ", StringComparison.Ordinal);
        var assembly = Context.Resolve(symbol[(comma + 2)..]);
        return assembly.GetType(symbol[..comma], throwOnError: true)!;
    }

    /// <summary>
    /// Loads an assembly and runs its module initializer, so that a failure shows at start-up.
    /// </summary>
    private void Load(string path)
    {
        if (!File.Exists(path))
        {
            throw new StartupException(
                $"The assembly {path} does not exist. Run `outrigger bind` again."
            );
        }

        try
        {
            var assembly = Context.LoadBound(path);
            RuntimeHelpers.RunModuleConstructor(assembly.ManifestModule.ModuleHandle);
        }
        catch (Exception error)
            when (error is IOException or BadImageFormatException or UnauthorizedAccessException)
        {
            throw new StartupException(
                FindAdvice()
                    ?? $"Cannot load {path}, which is not a .NET assembly that this host can "
                        + $"run: {error.Message}"
            );
        }
        catch (TypeInitializationException error)
        {
            throw new StartupException(
                $"{path} failed while it loaded: {error.GetBaseException()}"
            );
        }
    }

    // This is never inlined, so that a library that loads well does not pay for the metadata
    // reader.
    [MethodImpl(MethodImplOptions.NoInlining)]
    private string? FindAdvice() =>
        Directory.Exists(_folder) ? LoadAdvice.Check(_folder, _library.Assemblies) : null;
}
