using System.Reflection;
using System.Xml.Linq;
using Outrigger.Describe.Inspection;
using Outrigger.Describe.Loading;
using Outrigger.Describe.Requests;
using Outrigger.Metadata;

namespace Outrigger.Describe.Documentation;

/// <summary>Gives a declaration's documentation, following <c>inheritdoc</c>.</summary>
internal sealed class Documenter(LibraryMetadata library, ContractRequest request)
{
    // Entries may inherit from each other in a cycle, so the search has a limit.
    private const int MaxSteps = 8;

    private readonly DocumentationFiles files = new(library, request);

    /// <summary>Returns only the summary, as Markdown.</summary>
    public string Summarize(MemberInfo member) =>
        Markdown.Of(SectionsOf(member).Find(section => section.Name == "summary"));

    public string Describe(MemberInfo member) => Describe(member, SectionsOf(member));

    /// <summary>Adds the documentation to a mapped member and its parameters.</summary>
    public void Annotate(MemberInfo member, V1.Member mapped)
    {
        var sections = SectionsOf(member);
        mapped.Doc = Describe(member, sections);
        foreach (var parameter in member is EventInfo ? [] : mapped.Signature.Parameters)
        {
            parameter.Doc = Markdown.Of(
                sections.Find(section =>
                    section.Name == "param" && section.Attribute("name")?.Value == parameter.Name
                )
            );
        }
    }

    private static Type OwnerOf(MemberInfo member) => member as Type ?? member.DeclaringType!;

    /// <summary>An indexer is documented as a property, but bound as its accessors.</summary>
    private static MemberInfo Documented(MemberInfo member) =>
        member is MethodInfo { IsSpecialName: true } method
            ? Array.Find(method.DeclaringType!.GetProperties(Symbols.Declared), property =>
                property.GetAccessors(true).Contains(method)
            ) ?? member
            : member;

    /// <summary>
    /// What the declaration overrides, implements or derives from, nearest first.
    /// </summary>
    private static IEnumerable<MemberInfo> Ancestors(MemberInfo member)
    {
        var owners = OwnerOf(member).SelfAndBases().Skip(1).Concat(OwnerOf(member).GetInterfaces());
        static IEnumerable<string> Parameters(MemberInfo of) =>
            of.Accessor()?.GetParameters().Select(parameter => parameter.ParameterType.Name) ?? [];
        return member is Type
            ? owners
                .Where(owner => owner.BaseType is not null || owner.IsInterface)
                .Select(owner => owner.Definition())
            : owners
                .SelectMany(owner =>
                    owner.GetMember(member.Name, member.MemberType, Symbols.Declared)
                )
                .Where(candidate => Parameters(candidate).SequenceEqual(Parameters(member)))
                .Select(found =>
                    found
                        .DeclaringType!.Definition()
                        .GetMember(found.Name, Symbols.Declared)
                        .First(open => open.MetadataToken == found.MetadataToken)
                );
    }

    private string Describe(MemberInfo member, List<XElement> sections)
    {
        string Section(string name, string label = "") =>
            Markdown.Of(sections.Find(section => section.Name == name)) is { Length: > 0 } text
                ? label + text
                : "";

        // The framework's documentation is easy to find, and in full it would double the size of
        // the typings. So only its summaries are kept.
        if (library.IsFramework(OwnerOf(member)))
        {
            return Section("summary");
        }

        var failures = sections
            .Where(section => section.Name == "exception")
            .Select(section =>
                $"Throws {Markdown.Reference(section.Attribute("cref")?.Value ?? "Exception")}: "
                + $"{Markdown.Of(section)}"
            )
            .Distinct();
        string[] paragraphs =
        [
            Section("summary"),
            Section("remarks"),
            Section("value", "Value: "),
            Section("returns", "Returns: "),
            .. failures,
            Section("example", "Example:\n\n"),
        ];
        return string.Join("\n\n", paragraphs.Where(paragraph => paragraph.Length > 0));
    }

    private List<XElement> SectionsOf(MemberInfo member)
    {
        List<XElement> sections = [];
        // Documentation that needs a missing assembly is left out; the member is bound all the
        // same.
        UnbindableException.ReasonOf(() =>
            sections = SectionsOf(Documented(member), null, MaxSteps)
        );
        return sections;
    }

    /// <summary>
    /// Returns the entry's own sections and then those that it inherits. So the first section of
    /// each kind is the one to use.
    /// </summary>
    private List<XElement> SectionsOf(MemberInfo member, string? id, int steps)
    {
        var entry = files.For(OwnerOf(member))?.Find(id ?? DocumentationIds.Of(member));
        var inherit = entry?.Descendants("inheritdoc").FirstOrDefault();
        List<XElement> own =
        [
            .. entry?.Elements().Where(section => !section.DescendantsAndSelf("inheritdoc").Any())
                ?? [],
        ];
        // An override with no entry at all inherits too, as editors show it for C#.
        var inherits =
            inherit is not null
            || (entry is null && id is null && member.Accessor() is { IsVirtual: true });
        if (!inherits || steps == 0)
        {
            return own;
        }

        var named = inherit?.Attribute("cref") is { } target
            ? SectionsOf(member, target.Value, steps - 1)
            : [];
        var inherited = Ancestors(member)
            .Select(ancestor => SectionsOf(ancestor, null, steps - 1))
            .Prepend(named)
            .FirstOrDefault(found => found.Count > 0);
        return [.. own, .. inherited ?? []];
    }
}
