using System.Text;

namespace Outrigger.Engine.Diagnostics;

/// <summary>Writes the host's log to standard error, as one JSON object on each line.</summary>
internal sealed class Log(string level)
{
    /// <summary>The names of the levels, from the most verbose to the least.</summary>
    public static readonly string[] Levels = ["debug", "info", "warn", "error", "off"];

    private readonly int _minRank = Array.IndexOf(Levels, level);

    public void Debug(string message) => Write(0, message);

    public void Info(string message) => Write(1, message);

    public void Warn(string message) => Write(2, message);

    public void Error(string message) => Write(3, message);

    private void Write(int rank, string message)
    {
        if (rank < _minRank)
        {
            return;
        }

        var line =
            $$"""{"time":"{{DateTime.UtcNow:O}}","level":"{{Levels[rank]}}","message":{{JsonText.Quote(message)}}}""";
        using var output = Console.OpenStandardError();
        output.Write(Encoding.UTF8.GetBytes(line + "\n"));
    }
}
