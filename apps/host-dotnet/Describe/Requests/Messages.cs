using System.Text.Json.Serialization;

namespace Outrigger.Describe.Requests;

/// <summary>
/// Asks which files some assemblies need. Of two candidates with one name, the first is taken.
/// </summary>
internal sealed record DependenciesRequest(string[] Assemblies, string[] Candidates);

/// <summary>
/// The assemblies to copy, the native libraries that they name, and the references that were not
/// found. <c>Runtime</c> is the only one that can load them, or empty.
/// </summary>
internal sealed record DependenciesResponse(
    string[] Assemblies,
    string[] NativeNames,
    MissingAssembly[] Missing,
    bool NeedsDesktop,
    string Runtime
);

/// <summary>A reference that was not found, and the assembly that has it.</summary>
internal sealed record MissingAssembly(string Name, string NeededBy, bool ByNetFramework);

/// <summary>
/// Asks for the contract of <c>Assemblies</c>, which are in <c>Directory</c>, and of the
/// framework's own.
/// </summary>
internal sealed record ContractRequest(
    string Directory,
    string[] Assemblies,
    string[] FrameworkAssemblies,
    string[] ReferenceDirectories,
    string[] Documentation,
    string[] Include,
    string[] Exclude,
    string[] Expose
);

/// <summary>The contract in its binary form, and the patterns that matched nothing.</summary>
internal sealed record ContractResponse(byte[] Contract, UnmatchedPattern[] Unmatched);

/// <summary>A pattern that matched nothing, with the names that it was tried on.</summary>
internal sealed record UnmatchedPattern(string Option, string Pattern, string[] Candidates);

/// <summary>The generated JSON serializers of these messages.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase)]
[JsonSerializable(typeof(string[]))]
[JsonSerializable(typeof(DependenciesRequest))]
[JsonSerializable(typeof(DependenciesResponse))]
[JsonSerializable(typeof(ContractRequest))]
[JsonSerializable(typeof(ContractResponse))]
internal sealed partial class RequestJson : JsonSerializerContext;
