using System.Text.RegularExpressions;

namespace Outrigger.Describe.Selection;

/// <summary>One option's patterns. Each matches a dotted name and all that is inside it; <c>*</c> is any text.</summary>
internal sealed class Patterns(string option, string[] patterns)
{
    private readonly (string Text, Regex Expression)[] expressions = [.. patterns.Select(pattern =>
        (pattern, new Regex($@"^{Regex.Escape(pattern).Replace(@"\*", ".*", StringComparison.Ordinal)}(\.|$)")))];

    private readonly HashSet<string> matched = [];
    private readonly HashSet<string> tried = [];

    public bool IsEmpty => expressions.Length == 0;

    public bool Matches(string name)
    {
        if (IsEmpty)
        {
            return false;
        }

        tried.Add(name);
        var hits = expressions.Where(pattern => pattern.Expression.IsMatch(name)).Select(pattern => pattern.Text).ToList();
        matched.UnionWith(hits);
        return hits.Count > 0;
    }

    public IEnumerable<UnmatchedPattern> Unmatched() =>
        patterns.Except(matched).Select(pattern => new UnmatchedPattern(option, pattern, [.. tried]));
}
