using System.Globalization;

namespace Outrigger;

/// <summary>Gives each setting from its flag or, failing that, from its environment variable.</summary>
internal sealed class SettingSource
{
    private readonly Dictionary<string, string> _unread = [];

    public SettingSource(string[] args)
    {
        for (var i = 0; i < args.Length; i++)
        {
            if (!args[i].StartsWith("--", StringComparison.Ordinal))
            {
                throw new StartupException($"Unexpected argument '{args[i]}'. Settings have the form --name value.");
            }

            var parts = args[i][2..].Split('=', 2);
            _unread[parts[0]] = parts.Length == 2 ? parts[1]
                : i + 1 < args.Length && !args[i + 1].StartsWith("--", StringComparison.Ordinal) ? args[++i]
                : parts[0] is "insecure" or "supervised" ? "true"
                : throw new StartupException($"The flag --{parts[0]} needs a value.");
        }
    }

    public string? Text(string name)
    {
        if (!_unread.Remove(name, out var value))
        {
            value = Environment.GetEnvironmentVariable("OUTRIGGER_" + name.Replace('-', '_').ToUpperInvariant());
        }

        return string.IsNullOrEmpty(value) ? null : value;
    }

    public bool Switch(string name) => Choice(name, "true", "false", "1", "0") is "true" or "1";

    public string? Choice(string name, params string[] choices)
    {
        var text = Text(name);
        return text is null || Array.IndexOf(choices, text) >= 0
            ? text
            : throw new StartupException($"--{name} is '{text}', but must be one of: {string.Join(", ", choices)}.");
    }

    public long Number(string name, long fallback, long least, long most)
    {
        if (Text(name) is not { } text)
        {
            return fallback;
        }

        return long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number >= least && number <= most
            ? number
            : throw new StartupException($"--{name} is '{text}', but must be a whole number from {least} to {most}.");
    }

    public void RefuseUnread()
    {
        foreach (var name in _unread.Keys)
        {
            throw new StartupException($"Unknown flag --{name}. The settings are listed in host.proto.");
        }
    }
}
