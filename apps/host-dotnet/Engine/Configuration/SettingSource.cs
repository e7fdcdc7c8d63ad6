using System.Globalization;
using Outrigger.Engine.Diagnostics;

namespace Outrigger.Engine.Configuration;

/// <summary>
/// Reads each setting from its flag or, if there is none, from its environment variable.
/// </summary>
internal sealed class SettingSource
{
    private readonly Dictionary<string, string> _unread = [];

    public SettingSource(string[] args)
    {
        for (var i = 0; i < args.Length; i++)
        {
            if (!args[i].StartsWith("--", StringComparison.Ordinal))
            {
                throw new StartupException(
                    $"Unexpected argument '{args[i]}'. Settings have the form --name value."
                );
            }

            var parts = args[i][2..].Split('=', 2);
            var name = parts[0];
            if (parts.Length == 2)
            {
                _unread[name] = parts[1];
            }
            else if (i + 1 < args.Length && !args[i + 1].StartsWith("--", StringComparison.Ordinal))
            {
                _unread[name] = args[++i];
            }
            else if (name is "insecure" or "supervised")
            {
                _unread[name] = "true";
            }
            else
            {
                throw new StartupException($"The flag --{name} needs a value.");
            }
        }
    }

    /// <summary>
    /// Returns one setting's value even if the other arguments are invalid, so that their error can
    /// be reported in the form that the parent expects.
    /// </summary>
    public static string? Peek(string[] args, string name)
    {
        var flag = $"--{name}";
        for (var i = args.Length - 1; i >= 0; i--)
        {
            if (args[i].StartsWith($"{flag}=", StringComparison.Ordinal))
            {
                return args[i][(flag.Length + 1)..];
            }

            if (args[i] == flag)
            {
                return i + 1 < args.Length ? args[i + 1] : "";
            }
        }

        return new SettingSource([]).Text(name);
    }

    /// <summary>Returns the setting's value, or null if it is absent or empty.</summary>
    public string? Text(string name)
    {
        if (!_unread.Remove(name, out var value))
        {
            value = Environment.GetEnvironmentVariable(
                "OUTRIGGER_" + name.Replace('-', '_').ToUpperInvariant()
            );
        }

        return string.IsNullOrEmpty(value) ? null : value;
    }

    public bool Switch(string name) => Choice(name, "true", "false", "1", "0") is "true" or "1";

    /// <summary>
    /// Returns a setting that must be one of the choices, or null if it is absent.
    /// </summary>
    public string? Choice(string name, params string[] choices)
    {
        var text = Text(name);
        return text is null || Array.IndexOf(choices, text) >= 0
            ? text
            : throw new StartupException(
                $"--{name} is '{text}', but must be one of: {string.Join(", ", choices)}."
            );
    }

    /// <summary>Returns a setting that must be a whole number in this range.</summary>
    public long Number(string name, long fallback, long min, long max)
    {
        if (Text(name) is not { } text)
        {
            return fallback;
        }

        return
            long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var number)
            && number >= min
            && number <= max
            ? number
            : throw new StartupException(
                $"--{name} is '{text}', but must be a whole number from {min} to {max}."
            );
    }

    /// <summary>Throws if a flag was given that no setting has read.</summary>
    public void RejectUnknownFlags()
    {
        foreach (var name in _unread.Keys)
        {
            throw new StartupException(
                $"Unknown flag --{name}. The settings are listed in host.proto."
            );
        }
    }
}
