using System.Reflection;
using System.Text.RegularExpressions;
using Outrigger.Describe.Inspection;
using Outrigger.Describe.Requests;
using Outrigger.Metadata;

namespace Outrigger.Describe.Filtering;

/// <summary>
/// Applies the user's <c>include</c>, <c>exclude</c> and <c>expose</c> patterns, and keeps unsafe
/// types out unless they are exposed.
/// </summary>
internal sealed partial class Filter(ContractRequest request)
{
    private readonly Patterns include = new("include", request.Include);
    private readonly Patterns exclude = new("exclude", request.Exclude);
    private readonly Patterns expose = new("expose", request.Expose);
    private readonly Dictionary<Type, string?> rejections = [];

    public bool ExposesAny => !expose.IsEmpty;

    public bool Includes(Type type) => include.IsEmpty || include.Matches(type.DottedName());

    public bool Includes(MemberInfo member) =>
        include.IsEmpty || include.Matches(member.DottedName());

    public bool Excludes(Type type) => exclude.Matches(type.DottedName());

    public bool Excludes(MemberInfo member) =>
        !exclude.IsEmpty && exclude.Matches(member.DottedName());

    public bool Exposes(Type type) => expose.Matches(type.DottedName());

    /// <summary>
    /// Returns the reason why no member may use this class, or null if members may.
    /// </summary>
    public string? ReasonToReject(Type definition) =>
        rejections.TryGetValue(definition, out var known)
            ? known
            : rejections[definition] = FindReasonToReject(definition);

    public IEnumerable<UnmatchedPattern> Unmatched() =>
        [.. include.Unmatched(), .. exclude.Unmatched(), .. expose.Unmatched()];

    private string? FindReasonToReject(Type type)
    {
        var name = type.DottedName();
        return type switch
        {
            _ when Declarations.IsInternal(type) =>
                $"it uses {name}, a native or compiler-made type",
            { IsVisible: false } => $"it uses {name}, which is not public",
            _ when Excludes(type) => $"it uses {name}, which is excluded",
            { IsEnum: false } when UnsafeTypeName().IsMatch(name) && !Exposes(type) =>
                $"it uses {name}, which is out of reach unless `expose` lists it",
            _ => null,
        };
    }

    // This matches the types through which a client could load, find or run code that the contract
    // does not list.
    [GeneratedRegex(
        """
            ^System\.(
              (Reflection | Linq\.Expressions | CodeDom
                | Runtime\.(Loader | CompilerServices | Remoting | Serialization\.Formatters))\..*
              | Type | Activator | AppDomain | AppContext | Environment
              | (Multicast)?Delegate | Runtime\w+Handle | ModuleHandle
              | Diagnostics\.(Process\w* | StackTrace | StackFrame | Debugger)
              | Runtime\.InteropServices\.(Marshal | MemoryMarshal | NativeLibrary | NativeMemory | \w*GCHandle)
              | Runtime\.Serialization\.FormatterServices
              | ComponentModel\.(TypeDescript\w+ | I?CustomTypeDescriptor | (Member | Property | Event)Descriptor\w*)
            )$
            """,
        RegexOptions.IgnorePatternWhitespace
    )]
    private static partial Regex UnsafeTypeName();
}
