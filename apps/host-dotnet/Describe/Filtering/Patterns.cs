using System.Text.RegularExpressions;
using Outrigger.Describe.Requests;

namespace Outrigger.Describe.Filtering;

/// <summary>
/// The patterns of one option. Each matches a dotted name and everything inside that name, and
/// <c>*</c> matches any text. It remembers which patterns have matched.
/// </summary>
internal sealed class Patterns(string option, string[] patterns)
{
    private readonly (string Text, Regex Expression)[] expressions =
    [
        .. patterns.Select(pattern =>
            (
                pattern,
                new Regex(
                    $@"^{Regex.Escape(pattern).Replace(@"\*", ".*", StringComparison.Ordinal)}(\.|$)"
                )
            )
        ),
    ];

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
        var hits = expressions
            .Where(pattern => pattern.Expression.IsMatch(name))
            .Select(pattern => pattern.Text)
            .ToList();
        matched.UnionWith(hits);
        return hits.Count > 0;
    }

    /// <summary>
    /// Returns the patterns that have matched nothing, which are probably mistakes.
    /// </summary>
    public IEnumerable<UnmatchedPattern> Unmatched() =>
        patterns
            .Except(matched)
            .Select(pattern => new UnmatchedPattern(option, pattern, [.. tried]));
}
