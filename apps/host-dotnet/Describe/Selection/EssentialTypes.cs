namespace Outrigger.Describe.Selection;

/// <summary>Framework types that a binding needs although no signature names them.</summary>
internal static class EssentialTypes
{
    /// <summary>
    /// What a value typed as <c>object</c> or as an interface most often turns out to be.
    /// </summary>
    public static readonly string[] Always =
    [
        "System.Object",
        "System.IDisposable",
        "System.Collections.IEnumerable",
        "System.Collections.Generic.IEnumerable`1",
        "System.Collections.Generic.IAsyncEnumerable`1",
        "System.Collections.Generic.ICollection`1",
        "System.Collections.Generic.IList`1",
        "System.Collections.Generic.IDictionary`2",
        "System.Collections.Generic.IReadOnlyCollection`1",
        "System.Collections.Generic.IReadOnlyList`1",
        "System.Collections.Generic.IReadOnlyDictionary`2",
        "System.Collections.Generic.List`1",
        "System.Collections.Generic.HashSet`1",
        "System.Collections.Generic.Dictionary`2",
        "System.Collections.Generic.Dictionary`2+KeyCollection",
        "System.Collections.Generic.Dictionary`2+ValueCollection",
    ];

    /// <summary>
    /// Types that are bound whenever another is. Each is the class by which a caller creates an
    /// object of an abstract type, or a value that the type's members use.
    /// </summary>
    public static readonly Dictionary<string, string> Companions = new()
    {
        ["System.IO.Stream"] = "System.IO.MemoryStream",
        ["System.IO.TextReader"] = "System.IO.StringReader",
        ["System.IO.TextWriter"] = "System.IO.StringWriter",
        ["System.IFormatProvider"] = "System.Globalization.CultureInfo",
        ["System.Data.Common.DbParameter"] = "System.DBNull",
    };
}
