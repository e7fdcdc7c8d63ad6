using System.Reflection;
using System.Text.RegularExpressions;

namespace Outrigger.Describe.Selection;

/// <summary>What the user asked to have or leave out, and what stays out unless asked for.</summary>
internal sealed partial class Filter(ContractRequest request)
{
    private readonly Patterns include = new("include", request.Include);
    private readonly Patterns exclude = new("exclude", request.Exclude);
    private readonly Patterns expose = new("expose", request.Expose);
    private readonly Dictionary<Type, string?> refusals = [];

    public bool ExposesAny => !expose.IsEmpty;

    public bool Includes(Type type) => include.IsEmpty || include.Matches(type.DottedName());

    public bool Includes(MemberInfo member) => include.IsEmpty || include.Matches(member.DottedName());

    public bool Excludes(Type type) => exclude.Matches(type.DottedName());

    public bool Excludes(MemberInfo member) => !exclude.IsEmpty && exclude.Matches(member.DottedName());

    public bool Exposes(Type type) => expose.Matches(type.DottedName());

    /// <summary>Why no member may use this class, if that is so.</summary>
    public string? RefusalOf(Type definition) =>
        refusals.TryGetValue(definition, out var known) ? known : refusals[definition] = Refuse(definition);

    public IEnumerable<UnmatchedPattern> Unmatched() => [.. include.Unmatched(), .. exclude.Unmatched(), .. expose.Unmatched()];

    private string? Refuse(Type type)
    {
        var name = type.DottedName();
        return Declarations.IsInternal(type) ? $"it uses {name}, a native or compiler-made type"
            : !type.IsVisible ? $"it uses {name}, which is not public"
            : Excludes(type) ? $"it uses {name}, which is excluded"
            : !type.IsEnum && PastTheContract().IsMatch(name) && !Exposes(type) ? $"it uses {name}, which is out of reach unless `expose` lists it"
            : null;
    }

    // Types through which a handle could load, find or run code that the contract does not list.
    [GeneratedRegex("""
        ^System\.(
          (Reflection | Linq\.Expressions | CodeDom | Runtime\.(Loader | CompilerServices | Remoting | Serialization\.Formatters))\..*
          | Type | Activator | AppDomain | AppContext | Environment | (Multicast)?Delegate | Runtime\w+Handle | ModuleHandle
          | Diagnostics\.(Process\w* | StackTrace | StackFrame | Debugger)
          | Runtime\.InteropServices\.(Marshal | MemoryMarshal | NativeLibrary | NativeMemory | \w*GCHandle)
          | Runtime\.Serialization\.FormatterServices
          | ComponentModel\.(TypeDescript\w+ | I?CustomTypeDescriptor | (Member | Property | Event)Descriptor\w*)
        )$
        """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex PastTheContract();
}
