using System.Text.RegularExpressions;
using System.Xml.Linq;

namespace Outrigger.Describe.Documentation;

/// <summary>
/// Renders the markup of XML documentation as the Markdown that editors show for JSDoc.
/// </summary>
internal static partial class Markdown
{
    // Stands for a space inside a code block, so that tidying the prose around it leaves its
    // indentation alone.
    private const char KeptSpace = '\0';

    public static string Of(XElement? element) =>
        element is null
            ? ""
            : BlankLines()
                .Replace(SpaceAtBreak().Replace(Children(element), "\n"), "\n\n")
                .Trim()
                .Replace(KeptSpace, ' ');

    /// <summary>
    /// The last part of an id such as <c>M:System.IO.Stream.Read(System.Byte[])</c>, as code.
    /// </summary>
    public static string Reference(string id)
    {
        var parts = Arity()
            .Replace(id[(id.IndexOf(':', StringComparison.Ordinal) + 1)..].Split('(')[0], "")
            .Split('.');
        return $"`{(parts is [.., var owner, "#ctor"] ? owner : parts[^1])}`";
    }

    private static string Children(XElement element) =>
        string.Concat(
            element
                .Nodes()
                .Select(node =>
                    node switch
                    {
                        XText text => WhiteSpace().Replace(text.Value, " "),
                        XElement child => Render(child),
                        _ => "",
                    }
                )
        );

    private static string Render(XElement element) =>
        element.Name.LocalName switch
        {
            "see" or "seealso" or "a" => Link(element),
            "paramref" or "typeparamref" => $"`{element.Attribute("name")?.Value}`",
            "code" when element.Value.Trim().Contains('\n', StringComparison.Ordinal) =>
                $"\n\n```\n{Outdent(element.Value)}\n```\n\n",
            "c" or "code" => $"`{element.Value.Trim()}`",
            "para" or "p" or "list" => $"\n\n{Children(element)}\n\n",
            "item" or "li" => $"\n- {Children(element).Trim()}",
            "term" => $"{Children(element).Trim()}: ",
            "br" => "\n",
            _ => Children(element),
        };

    private static string Link(XElement element) =>
        (Children(element).Trim(), element.Attribute("href")?.Value) switch
        {
            ("", null) => element.Attribute("cref") is { } target
                ? Reference(target.Value)
                : $"`{element.Attribute("langword")?.Value}`",
            ("", var address) => address,
            (var text, null) => text,
            var (text, address) => $"[{text}]({address})",
        };

    /// <summary>Removes the indentation that all the lines of a code block share.</summary>
    private static string Outdent(string code)
    {
        var lines = code.TrimEnd()
            .Split('\n')
            .SkipWhile(string.IsNullOrWhiteSpace)
            .Select(line => line.TrimEnd())
            .ToList();
        var margin = lines
            .Where(line => line.Length > 0)
            .Min(line => line.Length - line.TrimStart().Length);
        return string.Join('\n', lines.Select(line => line[Math.Min(margin, line.Length)..]))
            .Replace(' ', KeptSpace);
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex WhiteSpace();

    [GeneratedRegex(" *\n *")]
    private static partial Regex SpaceAtBreak();

    [GeneratedRegex("\n{3,}")]
    private static partial Regex BlankLines();

    [GeneratedRegex(@"`+\d+")]
    private static partial Regex Arity();
}
