using System.Net;
using System.Text.RegularExpressions;
using System.Xml;
using System.Xml.Linq;

namespace Outrigger.Describe.Documentation;

/// <summary>
/// One XML documentation file. Entries are parsed one by one when asked for: the framework's files
/// are megabytes long, and a library's may have a malformed entry among good ones.
/// </summary>
internal sealed partial class DocumentationFile
{
    private readonly string text;
    private readonly Dictionary<string, int> starts = [];

    public DocumentationFile(string path)
    {
        text = File.ReadAllText(path);
        foreach (Match match in EntryStart().Matches(text))
        {
            var id = Modifier().Replace(WebUtility.HtmlDecode(match.Groups[1].Value), "");
            starts.TryAdd(Constructor().Replace(id, "M:$1.#ctor"), match.Index);
        }
    }

    /// <summary>
    /// Returns the entry with this documentation id, or null if it is absent or malformed.
    /// </summary>
    public XElement? Find(string id)
    {
        const string End = "</member>";
        if (
            !starts.TryGetValue(id, out var start)
            || text.IndexOf(End, start, StringComparison.Ordinal) is not (>= 0 and var end)
        )
        {
            return null;
        }

        try
        {
            return XElement.Parse(text[start..(end + End.Length)], LoadOptions.PreserveWhitespace);
        }
        catch (XmlException)
        {
            return null;
        }
    }

    [GeneratedRegex("""<member name="([^"]*)"\s*>""")]
    private static partial Regex EntryStart();

    // Mono's documentation tool has a prefix of its own for constructors.
    [GeneratedRegex(@"^C:([^(]*)")]
    private static partial Regex Constructor();

    // C++/CLI writes custom modifiers into its ids, and C# does not.
    [GeneratedRegex(@"[!|]System\.Runtime\.CompilerServices\.\w+")]
    private static partial Regex Modifier();
}
