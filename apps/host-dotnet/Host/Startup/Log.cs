using System.Text;

namespace Outrigger;

/// <summary>Lines of JSON on standard error.</summary>
internal sealed class Log(string level)
{
    public static readonly string[] Levels = ["debug", "info", "warn", "error", "off"];

    private readonly int _least = Array.IndexOf(Levels, level);

    public void Debug(string message) => Write(0, message);

    public void Info(string message) => Write(1, message);

    public void Warn(string message) => Write(2, message);

    public void Error(string message) => Write(3, message);

    private void Write(int rank, string message)
    {
        if (rank < _least)
        {
            return;
        }

        var line = $$"""{"time":"{{DateTime.UtcNow:O}}","level":"{{Levels[rank]}}","message":{{JsonText.Quote(message)}}}""";
        using var output = Console.OpenStandardError();
        output.Write(Encoding.UTF8.GetBytes(line + "\n"));
    }
}
