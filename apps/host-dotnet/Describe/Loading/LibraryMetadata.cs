using System.Reflection;
using Outrigger.Describe.Requests;
using Outrigger.Metadata;

namespace Outrigger.Describe.Loading;

/// <summary>
/// The assemblies to bind, opened for their metadata together with all that they can refer to.
/// </summary>
internal sealed class LibraryMetadata : IDisposable
{
    private readonly ContractRequest request;
    private readonly LibraryResolver resolver;
    private readonly MetadataLoadContext context;
    private readonly Assembly[] assemblies;
    private readonly Dictionary<Assembly, bool> shared = [];

    public LibraryMetadata(ContractRequest request)
    {
        this.request = request;
        resolver = new LibraryResolver(request.Directory, request.ReferenceDirectories);
        context = new MetadataLoadContext(resolver, "System.Private.CoreLib");
        var files = request.Assemblies.Select(name =>
            LoadableAssemblies.Require(Path.Combine(request.Directory, name))
        );
        assemblies =
        [
            .. files.Select(file => context.LoadFromAssemblyPath(file.Path)),
            .. request.FrameworkAssemblies.Select(LoadShared),
        ];
    }

    /// <summary>
    /// The public types of the bound assemblies. A framework assembly may only forward its types to
    /// another, so forwarded types count too.
    /// </summary>
    public IEnumerable<Type> Types =>
        assemblies
            .SelectMany(assembly =>
                IsShared(assembly)
                    ? [.. assembly.GetTypes(), .. ForwardedBy(assembly)]
                    : assembly.GetTypes()
            )
            .Where(IsPublic)
            .Distinct();

    /// <summary>
    /// The public types of every assembly that can be resolved. Reading them all is slow.
    /// </summary>
    public IEnumerable<Type> AllTypes =>
        resolver
            .Names.Select(resolver.PathOf)
            .OfType<string>()
            .Where(path => AssemblyFile.Read(path) is not null)
            .SelectMany(path => context.LoadFromAssemblyPath(path).GetTypes())
            .Where(IsPublic);

    /// <summary>
    /// Finds a type of the core framework. The name ends with its assembly's name, unless the type
    /// is in the core library.
    /// </summary>
    public Type FrameworkType(string name) =>
        name.Split(", ") is [var type, var assembly]
            ? context.LoadFromAssemblyName(assembly).GetType(type, throwOnError: true)!
            : context.CoreAssembly!.GetType(name, throwOnError: true)!;

    public bool IsFramework(Type type) => IsShared(type.Assembly);

    public bool IsDependency(Type type) =>
        !IsFramework(type) && !assemblies.Contains(type.Assembly);

    /// <summary>Returns what a host must know to load the library.</summary>
    public V1.DotnetLibrary Describe()
    {
        var files = Directory
            .GetFiles(request.Directory)
            .Where(path => Path.GetExtension(path) is ".dll" or ".exe")
            .Select(AssemblyFile.Read)
            .OfType<AssemblyFile>()
            .ToList();
        var frameworks = files
            .SelectMany(file => file.References)
            .Select(reference => reference.Name)
            .Concat(request.FrameworkAssemblies)
            .Where(name => resolver.PathOf(name) is null || resolver.IsShared(name))
            .Select(FrameworkOf)
            .OfType<string>();
        return new V1.DotnetLibrary
        {
            Assemblies = { request.Assemblies },
            MixedMode = files.Exists(file => file.MixedMode),
            Runtime = LoadableAssemblies.RuntimeOf(files, request.Assemblies),
            Frameworks = { frameworks.Distinct().Order(StringComparer.Ordinal) },
        };
    }

    public void Dispose() => context.Dispose();

    /// <summary>
    /// Returns the shared framework that has the assembly, unless that is the core one.
    /// </summary>
    private static string? FrameworkOf(string assembly)
    {
        if (Frameworks.IsDesktop(assembly))
        {
            return Frameworks.Desktop;
        }

        var onlyInWeb =
            Frameworks.Find(Frameworks.Core, assembly) is null
            && Frameworks.Find(Frameworks.Web, assembly) is not null;
        return onlyInWeb ? Frameworks.Web : null;
    }

    private static bool IsPublic(Type type) =>
        type.IsPublic || (type.IsNestedPublic && IsPublic(type.DeclaringType!));

    private static IEnumerable<Type> ForwardedBy(Assembly assembly)
    {
        try
        {
            return assembly.GetForwardedTypes();
        }
        catch (ReflectionTypeLoadException error)
        {
            // The framework's compatibility shims also forward to packages that are not installed.
            return error.Types.OfType<Type>();
        }
    }

    private bool IsShared(Assembly assembly) =>
        shared.TryGetValue(assembly, out var known)
            ? known
            : shared[assembly] = resolver.IsShared(assembly.GetName().Name!);

    private Assembly LoadShared(string name) =>
        resolver.IsShared(name)
            ? context.LoadFromAssemblyName(name)
            : throw new DescribeException(
                $"There is no file {name}, and the framework has no assembly of that name. "
                    + "Check the path, or build the assembly first."
            );
}
