using System.Globalization;
using System.Text;

namespace Outrigger.Engine.Diagnostics;

/// <summary>
/// Quotes text as a JSON string, for logs and notices. Loading a JSON library for this would slow
/// every start.
/// </summary>
internal static class JsonText
{
    public static string Quote(string text)
    {
        var quoted = new StringBuilder("\"");
        foreach (var unit in text)
        {
            _ = unit switch
            {
                '"' or '\\' => quoted.Append('\\').Append(unit),
                < ' ' => quoted
                    .Append("\\u")
                    .Append(((int)unit).ToString("x4", CultureInfo.InvariantCulture)),
                _ => quoted.Append(unit),
            };
        }

        return quoted.Append('"').ToString();
    }
}
